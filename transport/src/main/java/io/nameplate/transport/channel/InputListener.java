package io.nameplate.transport.channel;

import io.nameplate.transport.Bytes;
import java.time.Duration;

/**
 * Hears of a device's cyclic inputs. Called on network threads, which must not be blocked. A call
 * may still come just after the end.
 */
public interface InputListener {
  /** The device has accepted, and will send at this interval. */
  void opened(Duration interval);

  /** The inputs of one packet, changed or not. Only an idle device may give no {@code data}. */
  void received(Bytes data, boolean run);

  /** It was refused or timed out. The loss of its channel is told to the link's listener alone. */
  void ended(String reason);
}
