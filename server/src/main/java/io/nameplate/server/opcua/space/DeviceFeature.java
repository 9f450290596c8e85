package io.nameplate.server.opcua.space;

/** Something that devices offer besides their parameters. */
@FunctionalInterface
public interface DeviceFeature {
  /** Adds its nodes to the template of one description. */
  void addTo(DeviceTemplate template);
}
