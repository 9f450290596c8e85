/**
 * The immutable description of a device type. EDDL source and EDS files both compile to it, and all
 * devices of a type share one.
 */
@NullMarked
package io.nameplate.edd.model;

import org.jspecify.annotations.NullMarked;
