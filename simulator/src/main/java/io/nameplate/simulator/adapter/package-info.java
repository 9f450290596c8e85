/**
 * The network side of a simulated device: sessions, packets, routes and connections, with a switch
 * for each way in which real ones misbehave.
 */
@NullMarked
package io.nameplate.simulator.adapter;

import org.jspecify.annotations.NullMarked;
