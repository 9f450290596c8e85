package io.nameplate.transport.channel;

import java.time.Duration;

/**
 * How a link treats its device.
 *
 * @param timeout the wait for a TCP connection, and for each reply
 * @param requestsPerSecond the most round trips a second, or 0 for no limit
 * @param keepAlive how long a link may be idle before it reads the identity again
 * @param connectionIdle how long a class 3 connection may be unused before it is closed
 */
public record LinkOptions(
    Duration timeout,
    int requestsPerSecond,
    Messaging messaging,
    Duration keepAlive,
    Duration connectionIdle) {
  public static final LinkOptions DEFAULT =
      new LinkOptions(
          Duration.ofSeconds(2), 0, Messaging.AUTO, Duration.ofSeconds(30), Duration.ofSeconds(10));

  public LinkOptions {
    requireWithin("the time-out", timeout, 600);
    // Devices drop an idle session after 120 s, and the connections that we ask for after 32 s.
    requireWithin("the keep-alive interval", keepAlive, 100);
    requireWithin("the idle time of a connection", connectionIdle, 20);
    if (requestsPerSecond < 0) {
      throw new IllegalArgumentException("the request rate must not be negative");
    }
  }

  private static void requireWithin(String what, Duration value, int seconds) {
    if (value.compareTo(Duration.ofMillis(1)) < 0
        || value.compareTo(Duration.ofSeconds(seconds)) > 0) {
      throw new IllegalArgumentException(what + " must be from 1 ms to " + seconds + " s");
    }
  }

  public LinkOptions withTimeout(Duration timeout) {
    return new LinkOptions(timeout, requestsPerSecond, messaging, keepAlive, connectionIdle);
  }

  public LinkOptions withRequestsPerSecond(int requestsPerSecond) {
    return new LinkOptions(timeout, requestsPerSecond, messaging, keepAlive, connectionIdle);
  }

  public LinkOptions withMessaging(Messaging messaging) {
    return new LinkOptions(timeout, requestsPerSecond, messaging, keepAlive, connectionIdle);
  }

  public LinkOptions withKeepAlive(Duration keepAlive) {
    return new LinkOptions(timeout, requestsPerSecond, messaging, keepAlive, connectionIdle);
  }

  public LinkOptions withConnectionIdle(Duration connectionIdle) {
    return new LinkOptions(timeout, requestsPerSecond, messaging, keepAlive, connectionIdle);
  }
}
