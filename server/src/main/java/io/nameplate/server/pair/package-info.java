/** A redundant pair: asking the peer, and what OPC UA and HTTP clients are told of it. */
@NullMarked
package io.nameplate.server.pair;

import org.jspecify.annotations.NullMarked;
