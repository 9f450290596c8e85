package io.nameplate.server.opcua.feature;

import io.nameplate.host.Plant;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.enip.opcua.ConnectionNodes;
import io.nameplate.server.enip.opcua.DirectAccessNodes;
import io.nameplate.server.enip.opcua.NetworkNodes;
import io.nameplate.server.enip.opcua.NetworkStatusNodes;
import io.nameplate.server.opcua.session.Sessions;
import io.nameplate.server.opcua.space.VirtualNodes;
import io.nameplate.server.profinet.opcua.StationNodes;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;

/** All that a device offers besides its parameters, in the order in which it is browsed. */
public final class DeviceFeatures {
  private DeviceFeatures() {}

  public static void install(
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
        new NetworkStatusNodes(),
        health,
        direct,
        new LockNodes(plant, types),
        new TransferNodes(types, sessions),
        new ConnectionNodes(types),
        new StationNodes(types),
        new SettingsNodes(plant, types),
        new MethodNodes(types, nodes, server.getScheduledExecutorService()),
        new AttachmentNodes(types, sessions),
        new EditContextNodes(types, nodes, sessions),
        new SubDeviceNodes(types));
  }
}
