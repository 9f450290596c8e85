package io.nameplate.server.web.http;

import io.javalin.http.Context;

/** An answer that is not JSON, and writes itself. */
@FunctionalInterface
public interface HttpReply {
  void send(Context http);
}
