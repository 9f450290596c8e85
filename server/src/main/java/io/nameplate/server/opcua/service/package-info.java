/** Read, Write, Call and monitored items, none of which waits for a device on a thread. */
@NullMarked
package io.nameplate.server.opcua.service;

import org.jspecify.annotations.NullMarked;
