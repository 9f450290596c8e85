package io.nameplate.server.opcua.service;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.server.opcua.event.EventQueue;
import io.nameplate.server.opcua.event.Events;
import io.nameplate.server.opcua.session.MessageSizes;
import io.nameplate.server.opcua.session.PublishBudget;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredDataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredEventItem;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/**
 * Corrects Milo's subscriptions. It has no factory for monitored items, so it checks and makes each
 * one disabled, and a {@link ValueItem} or an {@link EventQueue} then takes its place.
 */
final class SubscriptionServices {
  /** Milo's own handling of the request. */
  @FunctionalInterface
  interface Inner {
    UaResponseMessageType handle() throws UaException;
  }

  private final OpcUaServer server;
  private final MessageSizes sizes;
  private final Map<Subscription, PublishBudget> budgets =
      Collections.synchronizedMap(new WeakHashMap<>());

  SubscriptionServices(OpcUaServer server, MessageSizes sizes) {
    this.server = server;
    this.sizes = sizes;
  }

  UaResponseMessageType createItems(
      ServiceRequestContext context, CreateMonitoredItemsRequest request, Inner milo)
      throws UaException {
    MonitoredItemCreateRequest[] passed =
        requireNonNullElse(request.getItemsToCreate(), new MonitoredItemCreateRequest[0]);
    MonitoredItemCreateRequest[] asked = passed.clone();
    Arrays.setAll(passed, i -> disabled(asked[i]));
    CreateMonitoredItemsResponse response = (CreateMonitoredItemsResponse) milo.handle();
    Subscription subscription = server.getSubscriptions().get(request.getSubscriptionId());
    if (subscription == null) {
      throw new UaException(StatusCodes.Bad_SubscriptionIdInvalid);
    }
    PublishBudget budget = budgets.computeIfAbsent(subscription, key -> new PublishBudget(sizes));
    Map<UInteger, BaseMonitoredItem<?>> items = subscription.getMonitoredItems();
    MonitoredItemCreateResult[] results = requireNonNull(response.getResults());
    List<BaseMonitoredItem<?>> replaced = new ArrayList<>();
    List<BaseMonitoredItem<?>> ours = new ArrayList<>();
    List<UInteger> refused = new ArrayList<>();
    for (int i = 0; i < results.length; i++) {
      BaseMonitoredItem<?> made = items.get(results[i].getMonitoredItemId());
      if (made == null) {
        continue;
      }
      BaseMonitoredItem<?> item =
          made instanceof MonitoredEventItem events
              ? new EventQueue(events, asked[i], budget)
              : new ValueItem((MonitoredDataItem) made, asked[i], budget);
      results[i] = install(item, asked[i]);
      if (results[i].getStatusCode().isBad()) {
        refused.add(made.getId());
      } else if (items.replace(made.getId(), made, item)) {
        replaced.add(made);
        ours.add(item);
      }
    }
    stop(replaced);
    start(ours);
    // A deletion that came meanwhile found nothing to stop.
    stop(ours.stream().filter(item -> !Events.exists(item)).toList());
    if (!refused.isEmpty()) {
      subscription
          .getSubscriptionManager()
          .deleteMonitoredItems(
              context,
              new DeleteMonitoredItemsRequest(
                  request.getRequestHeader(),
                  subscription.getId(),
                  refused.toArray(UInteger[]::new)))
          .exceptionally(subscriptionGone -> null)
          .join();
    }
    return response;
  }

  /** Milo would let the old interval run out first, which may be hours. Its timer is private. */
  UaResponseMessageType modify(ModifySubscriptionRequest request, Inner milo) throws UaException {
    UaResponseMessageType response = milo.handle();
    Subscription subscription = server.getSubscriptions().get(request.getSubscriptionId());
    if (subscription == null) {
      return response;
    }
    try {
      Field field = Subscription.class.getDeclaredField("publishingTimer");
      Method start = Subscription.class.getDeclaredMethod("startPublishingTimer");
      field.setAccessible(true);
      start.setAccessible(true);
      synchronized (subscription) {
        if (field.get(subscription) instanceof ScheduledFuture<?> timer
            && timer.getDelay(TimeUnit.MILLISECONDS) > subscription.getPublishingInterval()
            && timer.cancel(false)) {
          start.invoke(subscription);
        }
      }
    } catch (ReflectiveOperationException otherMilo) {
      throw new IllegalStateException(otherMilo);
    }
    return response;
  }

  private static MonitoredItemCreateRequest disabled(MonitoredItemCreateRequest asked) {
    MonitoringParameters parameters = asked.getRequestedParameters();
    return new MonitoredItemCreateRequest(
        asked.getItemToMonitor(),
        MonitoringMode.Disabled,
        new MonitoringParameters(
            parameters.getClientHandle(),
            parameters.getSamplingInterval(),
            parameters.getFilter(),
            uint(1),
            parameters.getDiscardOldest()));
  }

  private MonitoredItemCreateResult install(
      BaseMonitoredItem<?> item, MonitoredItemCreateRequest asked) {
    ExtensionObject filter = asked.getRequestedParameters().getFilter();
    try {
      if (asked.getMonitoringMode() == null) {
        throw new UaException(StatusCodes.Bad_MonitoringModeInvalid);
      }
      item.installFilter(
          filter == null || filter.isNull()
              ? MonitoredDataItem.DEFAULT_FILTER
              : (MonitoringFilter) filter.decode(server.getStaticEncodingContext()));
      return new MonitoredItemCreateResult(
          StatusCode.GOOD,
          item.getId(),
          item.getSamplingInterval(),
          uint(item.getQueueSize()),
          item.getFilterResult());
    } catch (UaException refused) {
      return new MonitoredItemCreateResult(
          refused.getStatusCode(), UInteger.MIN, 0.0, UInteger.MIN, item.getFilterResult());
    }
  }

  private void start(List<BaseMonitoredItem<?>> items) {
    server.getAddressSpaceManager().onDataItemsCreated(only(DataItem.class, items));
    server.getAddressSpaceManager().onEventItemsCreated(only(EventItem.class, items));
    // Milo passes over those of the Server object that begin disabled.
    only(EventItem.class, items).forEach(server.getEventNotifier()::register);
  }

  private void stop(List<BaseMonitoredItem<?>> items) {
    server.getAddressSpaceManager().onDataItemsDeleted(only(DataItem.class, items));
    server.getAddressSpaceManager().onEventItemsDeleted(only(EventItem.class, items));
  }

  private static <T> List<T> only(Class<T> kind, List<BaseMonitoredItem<?>> items) {
    return items.stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
