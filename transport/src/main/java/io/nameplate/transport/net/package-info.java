/**
 * Sessions, links and discovery on Netty. All that concerns one address runs on one thread, and
 * nothing blocks.
 */
@NullMarked
package io.nameplate.transport.net;

import org.jspecify.annotations.NullMarked;
