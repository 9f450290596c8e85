package io.nameplate.server.web.http;

import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps other web sites from using a browser that can reach the console. */
public final class OriginCheck {
  private static final Pattern HOST = Pattern.compile("(\\[[0-9a-f:.]+]|[a-z0-9._-]+)(:\\d{1,5})?");
  private static final Pattern IP_ADDRESS = Pattern.compile("\\[.*|\\d{1,3}(\\.\\d{1,3}){3}");
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
          + "connect-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'";

  private final Set<String> names = new HashSet<>(Set.of("localhost"));

  public OriginCheck(List<String> hostnames) {
    hostnames.forEach(name -> names.add(name.toLowerCase(Locale.ROOT)));
  }

  public void check(Context http) {
    http.header("Content-Security-Policy", POLICY);
    http.header("X-Content-Type-Options", "nosniff");
    http.header("Referrer-Policy", "same-origin");
    http.header("Cross-Origin-Resource-Policy", "same-origin");

    // A site can point its own name at our address, but it cannot be served from an IP address of
    // ours.
    String host = header(http, "Host");
    Matcher parts = HOST.matcher(host);
    if (!parts.matches()
        || !(names.contains(parts.group(1)) || IP_ADDRESS.matcher(parts.group(1)).matches())) {
      throw new Problem(
          421, "this server is not known by that name; list the name in opcua.hostnames");
    }
    String origin = header(http, "Origin");
    boolean foreign =
        header(http, "Sec-Fetch-Site").endsWith("-site")
            || !(origin.isEmpty()
                || origin.equals("http://" + host)
                || origin.equals("https://" + host));
    boolean followsLink = http.req().getMethod().equals("GET") && http.path().equals("/");
    if (foreign && !followsLink) {
      throw new Problem(403, "requests from other web sites are refused");
    }
  }

  private static String header(Context http, String name) {
    return requireNonNullElse(http.header(name), "").toLowerCase(Locale.ROOT);
  }
}
