package io.nameplate.server.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;

/** A file for the user to save. Its name and content may come from a vendor, and are never run. */
public record FileReply(String name, String mediaType, Content content) implements HttpReply {
  /** Writes a file that may be too large to hold. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public FileReply(String name, String mediaType, Bytes content) {
    this(name, mediaType, out -> out.write(content.toArray()));
  }

  @Override
  public void send(Context http) {
    String plain = name.replaceAll("[^A-Za-z0-9._ -]", "_");
    String coded =
        URLEncoder.encode(name.replaceAll("[\\p{C}/\\\\]", "_"), UTF_8)
            .replace("+", "%20")
            .replace("*", "%2A");
    http.header(
        "Content-Disposition", "attachment; filename=\"" + plain + "\"; filename*=UTF-8''" + coded);
    http.header(
        "Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; sandbox");
    http.contentType(mediaType);
    try {
      content.writeTo(http.res().getOutputStream());
    } catch (IOException gone) {
      throw new Problem(400, "the client stopped reading");
    }
  }

  public static FileReply xml(String name, String text) {
    return new FileReply(name + ".xml", "application/xml", Bytes.copyOf(text.getBytes(UTF_8)));
  }
}
