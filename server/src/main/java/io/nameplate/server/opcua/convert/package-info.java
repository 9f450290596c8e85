/** The plant's values, statuses and texts as those of OPC UA. */
@NullMarked
package io.nameplate.server.opcua.convert;

import org.jspecify.annotations.NullMarked;
