package io.nameplate.server.opcua;

/** Something that devices offer besides their parameters. */
@FunctionalInterface
interface DeviceFeature {
  /** Adds its nodes to the template of one description. */
  void addTo(DeviceTemplate template);
}
