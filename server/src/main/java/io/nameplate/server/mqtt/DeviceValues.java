package io.nameplate.server.mqtt;

import io.nameplate.drivers.Health;
import java.time.Instant;
import java.util.List;

/** What one data message says: a device's published parameters, in order, and its health. */
record DeviceValues(String device, List<FieldValue> fields, Health.State health, Instant time) {}
