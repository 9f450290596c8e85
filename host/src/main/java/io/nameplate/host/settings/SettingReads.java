package io.nameplate.host.settings;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.stream.Collectors.toSet;

import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.SavedValue;
import io.nameplate.host.SettingValues;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.live.LiveValues;
import io.nameplate.packages.Match;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;

/** Reads many settings of a device, a part at a time. */
final class SettingReads {
  /** So that progress shows, and a user's reads get in between. */
  private static final int AT_ONCE = 200;

  private SettingReads() {}

  /** The settings that the device has now, and its controller's configuration. */
  static CompletableFuture<SettingValues> all(
      DeviceLink.Present present, DeviceChannel.Priority priority) {
    Binding binding = present.binding();
    LiveValues liveValues = present.liveValues();
    DeviceIdentity identity = binding.identity();
    if (liveValues == null || identity == null) {
      return failedFuture(new HostException(binding.unreachable()));
    }
    if (binding.match().kind() == Match.Kind.GENERIC) {
      return failedFuture(
          new HostException(
              Status.Code.NOT_SUPPORTED,
              "no description fits the device, so its settings are unknown"));
    }
    List<Variable> all = SettingRules.saved(binding);
    return of(liveValues.executor(), all, priority)
        .thenApply(
            readings -> {
              Map<String, SavedValue> values = reliable(binding, readings);
              Map<String, Status> unread = new LinkedHashMap<>();
              readings.forEach(
                  (name, reading) -> {
                    if (!values.containsKey(name)) {
                      unread.put(name, reading.status());
                    }
                  });
              return new SettingValues(
                  identity.vendorId(),
                  identity.productCode(),
                  identity.majorRevision(),
                  identity.serialText(),
                  binding.description().id(),
                  values,
                  all.stream()
                      .filter(each -> SettingRules.isConfiguration(binding, each))
                      .map(Variable::name)
                      .collect(toSet()),
                  unread,
                  SettingRules.notSaved(binding));
            });
  }

  /** The readings that may be saved. */
  static Map<String, SavedValue> reliable(Binding binding, Map<String, Reading> readings) {
    Map<String, SavedValue> values = new LinkedHashMap<>();
    readings.forEach(
        (name, reading) -> {
          if (SettingRules.isReliable(reading)) {
            values.put(name, SavedValue.of(binding, name, requireNonNull(reading.value())));
          }
        });
    return values;
  }

  static CompletableFuture<Map<String, Reading>> of(
      CommandExecutor device, List<Variable> variables, DeviceChannel.Priority priority) {
    return of(device, variables, priority, share -> {});
  }

  /** Fails if the link is lost, since half of a device's settings would pass for all of them. */
  static CompletableFuture<Map<String, Reading>> of(
      CommandExecutor device,
      List<Variable> variables,
      DeviceChannel.Priority priority,
      DoubleConsumer progress) {
    Map<String, Reading> all = new LinkedHashMap<>();
    CompletableFuture<?> chain = completedFuture(all);
    for (int from = 0; from < variables.size(); from += AT_ONCE) {
      List<String> names =
          variables.subList(from, Math.min(from + AT_ONCE, variables.size())).stream()
              .map(Variable::name)
              .toList();
      chain =
          chain
              .thenCompose(before -> device.read(device.plan(names), priority))
              .thenAccept(
                  readings -> {
                    for (int i = 0; i < names.size(); i++) {
                      Status status = readings.get(i).status();
                      if (status.code() == Status.Code.NOT_CONNECTED
                          || status.code() == Status.Code.NO_COMMUNICATION
                          || status.code() == Status.Code.OVERLOADED) {
                        throw new HostException(status);
                      }
                      all.put(names.get(i), readings.get(i));
                    }
                    progress.accept((double) all.size() / variables.size());
                  });
    }
    return chain.thenApply(done -> all);
  }
}
