/** A device's connection: who answers, its cached and polled values, and its health. */
@NullMarked
package io.nameplate.host.live;

import org.jspecify.annotations.NullMarked;
