/** The EDDL front end: source text to a device description. */
@NullMarked
package io.nameplate.edd.eddl;

import org.jspecify.annotations.NullMarked;
