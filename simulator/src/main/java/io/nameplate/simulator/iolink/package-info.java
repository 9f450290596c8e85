/** A simulated IO-Link master in each dialect. */
@NullMarked
package io.nameplate.simulator.iolink;

import org.jspecify.annotations.NullMarked;
