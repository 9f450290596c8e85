package io.nameplate.server.web;

import io.javalin.http.Context;

/** An answer that is not JSON, and writes itself. */
@FunctionalInterface
interface HttpReply {
  void send(Context http);
}
