/** Simulated drives that have no description file, and list their parameters themselves. */
@NullMarked
package io.nameplate.simulator.drive;

import org.jspecify.annotations.NullMarked;
