package io.nameplate.server.opcua.feature;

import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.References;
import io.nameplate.server.opcua.space.VirtualNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;

/** The SubDevices object of DI's modular device. Only a device with children has it. */
final class SubDeviceNodes implements DeviceFeature {
  private final TypeModels types;

  SubDeviceNodes(TypeModels types) {
    this.types = types;
  }

  @Override
  public void addTo(DeviceTemplate template) {
    NodeSpec list =
        template
            .root()
            .object(
                types.name(Model.DI, DeviceTemplate.SUB_DEVICES),
                types.id(Di.CONFIGURABLE_OBJECT_TYPE))
            .addMandatory(types.members(Di.CONFIGURABLE_OBJECT_TYPE))
            .in(NodeSpec.OFFLINE)
            .onlyIn(device -> !device.children().isEmpty());
    list.outside =
        node ->
            node.device().children().stream()
                .map(
                    child ->
                        References.forward(
                            node.id(), NodeIds.HasComponent, VirtualNode.id(child.name())))
                .toList();
  }
}
