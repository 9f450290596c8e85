/**
 * Links and scans on Netty. All that concerns one address runs on one thread, and nothing blocks.
 */
@NullMarked
package io.nameplate.transport.enip.link;

import org.jspecify.annotations.NullMarked;
