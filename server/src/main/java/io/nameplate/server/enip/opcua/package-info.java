/** The nodes that show CIP itself: the network, connections and raw access. */
@NullMarked
package io.nameplate.server.enip.opcua;

import org.jspecify.annotations.NullMarked;
