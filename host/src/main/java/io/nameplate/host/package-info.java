/**
 * The plant: its devices, how they are found and recognised, and every rule about reading and
 * writing them. Knows no OPC UA and no HTTP.
 */
@NullMarked
package io.nameplate.host;

import org.jspecify.annotations.NullMarked;
