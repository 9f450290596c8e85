/**
 * What FDI's raw access carries: data converted between a host's form and CIP's, and the XML of a
 * scan. It knows no OPC UA; the nodes are in {@code opcua}.
 */
@NullMarked
package io.nameplate.server.enip.fdi;

import org.jspecify.annotations.NullMarked;
