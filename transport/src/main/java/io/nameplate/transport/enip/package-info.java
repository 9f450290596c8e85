/**
 * EtherNet/IP encapsulation: frames, the Common Packet Format and ListIdentity. Nothing here needs
 * a socket.
 */
@NullMarked
package io.nameplate.transport.enip;

import org.jspecify.annotations.NullMarked;
