/**
 * The Electronic Data Sheet: {@link io.nameplate.packages.eds.EdsFile} is its syntax, {@link
 * io.nameplate.packages.eds.Eds} its meaning, and {@link io.nameplate.packages.eds.EdsCompiler}
 * turns that into a device description.
 */
@NullMarked
package io.nameplate.packages.eds;

import org.jspecify.annotations.NullMarked;
