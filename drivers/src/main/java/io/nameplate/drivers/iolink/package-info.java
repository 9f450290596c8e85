/** IO-Link sensors, as children of the masters that carry their requests. */
@NullMarked
package io.nameplate.drivers.iolink;

import org.jspecify.annotations.NullMarked;
