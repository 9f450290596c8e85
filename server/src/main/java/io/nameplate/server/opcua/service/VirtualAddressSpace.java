package io.nameplate.server.opcua.service;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.host.Role;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.event.Events;
import io.nameplate.server.opcua.session.SessionView;
import io.nameplate.server.opcua.session.Sessions;
import io.nameplate.server.opcua.space.Attributes;
import io.nameplate.server.opcua.space.References;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFragment;
import org.eclipse.milo.opcua.sdk.server.SimpleAddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;

/**
 * The one fragment that holds all virtual nodes. Read, Write and Call requests do not come here,
 * since a fragment has to block: see {@link AsyncOpcUaServer}.
 */
public final class VirtualAddressSpace implements AddressSpaceFragment {
  /** Milo reads the names in a Browse result with no session, but on the request's thread. */
  static final ThreadLocal<Languages> BROWSING = ThreadLocal.withInitial(() -> Languages.DEFAULT);

  private final AddressSpaceFilter filter =
      SimpleAddressSpaceFilter.create(VirtualNodes::isVirtual);
  private final VirtualNodes nodes;
  private final Attributes attributes;
  private final References references;
  private final Sampler sampler;
  private final Sessions sessions;
  private final Events events;

  public VirtualAddressSpace(
      VirtualNodes nodes,
      Attributes attributes,
      References references,
      Sampler sampler,
      Sessions sessions,
      Events events) {
    this.sessions = sessions;
    this.events = events;
    this.nodes = nodes;
    this.attributes = attributes;
    this.references = references;
    this.sampler = sampler;
  }

  @Override
  public AddressSpaceFilter getFilter() {
    return filter;
  }

  @Override
  public List<DataValue> read(
      ReadContext context, Double maxAge, TimestampsToReturn timestamps, List<ReadValueId> asked) {
    SessionView sessionView =
        context
            .getSession()
            .map(sessions::viewerOf)
            .orElseGet(() -> new SessionView(BROWSING.get(), Role.OBSERVER));
    return asked.stream().map(each -> lookUp(each, sessionView)).toList();
  }

  /**
   * Milo refuses a percent deadband without a Good range. An empty one hides nothing, and the item
   * takes the real one when that is known.
   */
  private DataValue lookUp(ReadValueId asked, SessionView sessionView) {
    DataValue value = attributes.read(asked, sessionView);
    return !value.statusCode().isGood()
            && Attributes.isValue(asked.getAttributeId())
            && asked.getNodeId().getIdentifier().toString().endsWith("/" + Parameters.RANGE)
        ? DataValues.good(new Range(0.0, 0.0))
        : value;
  }

  @Override
  public List<StatusCode> write(WriteContext context, List<WriteValue> values) {
    return Collections.nCopies(values.size(), new StatusCode(StatusCodes.Bad_NotWritable));
  }

  /** Milo browses with no session only to learn a node's type, once for each node that it lists. */
  @Override
  public List<ReferenceResult> browse(
      BrowseContext context, ViewDescription view, List<NodeId> ids) {
    boolean whole = context.getSession().isPresent();
    List<ReferenceResult> results = new ArrayList<>(ids.size());
    for (NodeId id : ids) {
      VirtualNode node = nodes.find(id, whole);
      results.add(
          node == null
              ? ReferenceResult.unknown()
              : ReferenceResult.of(whole ? references.of(node) : References.typeOf(node)));
    }
    return results;
  }

  @Override
  public ReferenceResult.ReferenceList gather(
      BrowseContext context, ViewDescription view, NodeId id) {
    return ReferenceResult.of(references.from(id));
  }

  @Override
  public RevisedDataItemParameters onCreateDataItem(
      ReadValueId item, Double interval, UInteger queueSize) {
    return new RevisedDataItemParameters(sampler.revise(item, interval), queueSize);
  }

  @Override
  public RevisedDataItemParameters onModifyDataItem(
      ReadValueId item, Double interval, UInteger queueSize) {
    return onCreateDataItem(item, interval, queueSize);
  }

  @Override
  public void onDataItemsCreated(List<DataItem> items) {
    items.forEach(sampler::start);
  }

  @Override
  public void onDataItemsModified(List<DataItem> items) {
    items.forEach(sampler::restart);
  }

  @Override
  public void onDataItemsDeleted(List<DataItem> items) {
    items.forEach(sampler::stop);
  }

  @Override
  public void onMonitoringModeChanged(List<MonitoredItem> items) {
    for (MonitoredItem item : items) {
      if (item instanceof DataItem data) {
        sampler.restart(data);
      }
    }
  }

  @Override
  public void onEventItemsCreated(List<EventItem> items) {
    items.forEach(events::register);
  }

  @Override
  public void onEventItemsDeleted(List<EventItem> items) {
    items.forEach(events::unregister);
  }
}
