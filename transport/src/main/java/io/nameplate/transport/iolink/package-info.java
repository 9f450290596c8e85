/** IO-Link's indices and errors, whatever master carries them. */
@NullMarked
package io.nameplate.transport.iolink;

import org.jspecify.annotations.NullMarked;
