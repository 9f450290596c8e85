package io.nameplate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.nameplate.transport.Bytes;
import java.net.URLEncoder;

/** A file for the user to save. Its name and content may come from a vendor, and are never run. */
record FileReply(String name, String mediaType, Bytes content) {
  void send(Context http) {
    String plain = name.replaceAll("[^A-Za-z0-9._ -]", "_");
    String coded =
        URLEncoder.encode(name.replaceAll("[\\p{C}/\\\\]", "_"), UTF_8)
            .replace("+", "%20")
            .replace("*", "%2A");
    http.header(
        "Content-Disposition", "attachment; filename=\"" + plain + "\"; filename*=UTF-8''" + coded);
    http.header(
        "Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; sandbox");
    http.contentType(mediaType).result(content.toArray());
  }
}
