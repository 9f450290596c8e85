/** Events and alarms. */
@NullMarked
package io.nameplate.server.opcua.event;

import org.jspecify.annotations.NullMarked;
