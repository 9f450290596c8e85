package io.nameplate.host.settings;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.HostException;
import io.nameplate.transport.channel.DeviceChannel;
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
