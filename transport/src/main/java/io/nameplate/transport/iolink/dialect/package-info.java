/** The CIP requests by which each maker's EtherNet/IP masters pass on an ISDU. */
@NullMarked
package io.nameplate.transport.iolink.dialect;

import org.jspecify.annotations.NullMarked;
