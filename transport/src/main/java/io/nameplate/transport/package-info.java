/** Immutable bytes, and the little-endian reader and writer that every codec uses. */
@NullMarked
package io.nameplate.transport;

import org.jspecify.annotations.NullMarked;
