/** Reads the standard objects that tell of the network: TCP/IP, Ethernet Link, DLR and LLDP. */
@NullMarked
package io.nameplate.drivers.enip.network;

import org.jspecify.annotations.NullMarked;
