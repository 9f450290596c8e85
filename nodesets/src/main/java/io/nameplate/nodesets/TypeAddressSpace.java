package io.nameplate.nodesets;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.ManagedAddressSpaceFragmentWithLifecycle;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.SimpleAddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.util.SubscriptionModel;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;

/**
 * Holds the real nodes of all the models, in one fragment since Milo searches fragments in turn.
 */
final class TypeAddressSpace extends ManagedAddressSpaceFragmentWithLifecycle {
  private final AddressSpaceFilter filter;
  // Milo's blocking sampler is harmless here: every value is in memory.
  private final SubscriptionModel sampler;

  TypeAddressSpace(OpcUaServer server) {
    super(server);
    Set<UShort> indexes = new HashSet<>();
    for (Model model : Model.values()) {
      indexes.add(server.getNamespaceTable().add(model.uri()));
    }
    filter = SimpleAddressSpaceFilter.create(node -> indexes.contains(node.getNamespaceIndex()));
    sampler = new SubscriptionModel(server, this);
    getLifecycleManager().addLifecycle(sampler);
  }

  @Override
  public AddressSpaceFilter getFilter() {
    return filter;
  }

  @Override
  public void onDataItemsCreated(List<DataItem> items) {
    sampler.onDataItemsCreated(items);
  }

  @Override
  public void onDataItemsModified(List<DataItem> items) {
    sampler.onDataItemsModified(items);
  }

  @Override
  public void onDataItemsDeleted(List<DataItem> items) {
    sampler.onDataItemsDeleted(items);
  }

  @Override
  public void onMonitoringModeChanged(List<MonitoredItem> items) {
    sampler.onMonitoringModeChanged(items);
  }
}
