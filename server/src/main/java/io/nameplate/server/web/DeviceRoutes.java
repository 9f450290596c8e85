package io.nameplate.server.web;

import io.nameplate.host.Plant;

/** The plant's list of devices. */
final class DeviceRoutes {
  private final Plant plant;

  DeviceRoutes(Plant plant) {
    this.plant = plant;
  }

  void addTo(Api api) {
    api.get(
        "/devices",
        "All devices, by name",
        DeviceView[].class,
        request -> plant.devices().stream().map(DeviceView::of).toList());
  }
}
