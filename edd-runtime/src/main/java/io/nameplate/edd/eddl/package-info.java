/** The EDDL front end: source text to a device description, a class per phase. */
@NullMarked
package io.nameplate.edd.eddl;

import org.jspecify.annotations.NullMarked;
