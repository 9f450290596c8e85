/**
 * Devices that play a description, and the demo plant that is made of them. The network side is in
 * {@code adapter}.
 */
@NullMarked
package io.nameplate.simulator;

import org.jspecify.annotations.NullMarked;
