/** PROFINET for the host: a station is a device, and each of its modules a child. */
@NullMarked
package io.nameplate.drivers.profinet;

import org.jspecify.annotations.NullMarked;
