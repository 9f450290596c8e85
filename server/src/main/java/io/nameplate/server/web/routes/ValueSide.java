package io.nameplate.server.web.routes;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.ResolvedVariable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.server.web.http.ApiRequest;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A device's live values or its stored ones, behind the same calls. */
enum ValueSide {
  ONLINE,
  OFFLINE;

  static ValueSide of(ApiRequest request) {
    return request.query("side", ValueSide.class).orElse(ONLINE);
  }

  CompletableFuture<List<Reading>> read(Device device, List<String> names, Duration maxAge) {
    return this == ONLINE
        ? device.read(names, maxAge)
        : completedFuture(names.stream().map(device.offline()::read).toList());
  }

  CompletableFuture<List<ResolvedVariable>> resolve(Device device, List<String> names) {
    return this == ONLINE
        ? device.resolve(names)
        : completedFuture(names.stream().map(device.offline()::resolve).toList());
  }

  Status writability(Device device, String name) {
    return this == ONLINE ? device.writability(name) : device.offline().writability(name);
  }

  CompletableFuture<List<Status>> write(
      Device device, Actor actor, Binding plannedFor, List<Assignment> assignments) {
    return this == ONLINE
        ? device.writeAsPlanned(actor, plannedFor, assignments)
        : device.offline().write(actor, plannedFor, assignments);
  }

  String nodeId(Device device, String name) {
    return "ns=2;s=" + device.name() + (this == ONLINE ? "/Online" : "") + "/ParameterSet/" + name;
  }
}
