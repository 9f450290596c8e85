/** Links to sensors, which share the channel of their master. */
@NullMarked
package io.nameplate.transport.iolink.link;

import org.jspecify.annotations.NullMarked;
