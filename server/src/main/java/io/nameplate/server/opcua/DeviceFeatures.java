package io.nameplate.server.opcua;

import io.nameplate.host.Plant;
import io.nameplate.nodesets.TypeModels;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;

/** All that a device offers besides its parameters, in the order in which it is browsed. */
final class DeviceFeatures {
  private DeviceFeatures() {}

  static void install(
      Plant plant,
      TypeModels types,
      VirtualNodes nodes,
      HealthNodes health,
      DirectAccessNodes direct,
      Sessions.Endings sessions,
      OpcUaServer server) {
    nodes.addFeatures(
        new LinkNodes(types),
        new NetworkNodes(types),
        health,
        direct,
        new LockNodes(plant, types),
        new TransferNodes(types, sessions),
        new ConnectionNodes(types),
        new SettingsNodes(plant, types),
        new MethodNodes(types, nodes, server.getScheduledExecutorService()),
        new AttachmentNodes(types, sessions),
        new EditContextNodes(types, nodes, sessions),
        new SubDeviceNodes(types));
  }
}
