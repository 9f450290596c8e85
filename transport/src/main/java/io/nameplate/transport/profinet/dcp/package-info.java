/**
 * Finds the stations on one Ethernet segment by DCP Identify. Nothing here can name, address or
 * reset a station.
 */
@NullMarked
package io.nameplate.transport.profinet.dcp;

import org.jspecify.annotations.NullMarked;
