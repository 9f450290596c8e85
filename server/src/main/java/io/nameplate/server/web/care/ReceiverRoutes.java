package io.nameplate.server.web.care;

import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.server.notify.Notifier;
import io.nameplate.server.notify.ReceiverState;
import io.nameplate.server.web.http.Api;

/** The receivers of notices, for administrators. */
public final class ReceiverRoutes {
  private ReceiverRoutes() {}

  public static void addTo(Api api, Notifier notifier) {
    api.get(
        "/receivers",
        "The receivers of notices, and how each is doing",
        ReceiverState[].class,
        request -> {
          HostException.require(request.actor().may(Role.ADMINISTRATOR));
          return notifier.states();
        });
    api.post(
        "/receivers/{id}/trial",
        "Sends a trial message to the receiver with this number",
        Notifier.Trial.class,
        request -> notifier.trial(request.actor(), request.id()));
  }
}
