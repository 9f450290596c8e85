/** IO-Link's indices and errors, and the requests by which masters reach them. */
@NullMarked
package io.nameplate.transport.iolink;

import org.jspecify.annotations.NullMarked;
