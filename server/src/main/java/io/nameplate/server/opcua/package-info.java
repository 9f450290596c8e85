/**
 * The OPC UA front end: the plant as virtual nodes in the DI and FDI models, and the services that
 * reach them without blocking a thread.
 */
@NullMarked
package io.nameplate.server.opcua;

import org.jspecify.annotations.NullMarked;
