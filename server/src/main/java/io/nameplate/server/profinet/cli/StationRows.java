package io.nameplate.server.profinet.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.profinet.SlotContent;

/** What {@code scan} adds for a PROFINET station. */
public final class StationRows {
  private StationRows() {}

  public static void addTo(ObjectNode row, DeviceIdentity identity) {
    if (identity.protocol().equals(SlotContent.PROTOCOL)) {
      row.put("deviceId", identity.productCode())
          .put("stationName", identity.nameplate().get(SlotContent.STATION_NAME))
          .put("orderId", identity.nameplate().get(SlotContent.ORDER_ID));
    }
  }

  /** With the station's name, by which engineers know it. */
  public static String product(DeviceIdentity identity) {
    String name = identity.nameplate().getOrDefault(SlotContent.STATION_NAME, "");
    return identity.productName() + (name.isEmpty() ? "" : " (" + name + ")");
  }
}
