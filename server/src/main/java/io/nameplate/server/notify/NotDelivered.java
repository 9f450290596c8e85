package io.nameplate.server.notify;

import io.nameplate.edd.source.SourceText;
import io.nameplate.server.outbound.ConnectionFailures;
import java.time.Duration;

/** Why a message did not arrive, in words. It keeps no cause, since that may quote a secret. */
final class NotDelivered extends Exception {

  private final boolean tooLarge;

  NotDelivered(String why) {
    this(why, false);
  }

  NotDelivered(String why, boolean tooLarge) {
    super(SourceText.printable(why), null, false, false);
    this.tooLarge = tooLarge;
  }

  static NotDelivered after(Duration limit) {
    return new NotDelivered("it did not answer within " + limit.toSeconds() + " s");
  }

  /** For a failure of the network or of TLS, or else with the words given. */
  static NotDelivered of(Throwable failure, String otherwise) {
    return new NotDelivered(ConnectionFailures.inWords(failure, otherwise));
  }

  String why() {
    return String.valueOf(getMessage());
  }

  /** Whether a message with fewer notices may get through. */
  boolean isTooLarge() {
    return tooLarge;
  }
}
