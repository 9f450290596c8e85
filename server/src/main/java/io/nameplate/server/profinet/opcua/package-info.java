/** The OPC UA nodes that only PROFINET devices have. */
@NullMarked
package io.nameplate.server.profinet.opcua;

import org.jspecify.annotations.NullMarked;
