/** Publishes values to an MQTT broker as OPC UA PubSub JSON (OPC 10000-14). It never subscribes. */
@NullMarked
package io.nameplate.server.mqtt;

import org.jspecify.annotations.NullMarked;
