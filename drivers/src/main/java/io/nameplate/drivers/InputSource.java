package io.nameplate.drivers;

import io.nameplate.transport.channel.InputCounters;
import io.nameplate.transport.channel.InputListener;
import io.nameplate.transport.channel.Target;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;

/** One way to ask a connected device for its cyclic inputs. */
public interface InputSource {
  /** As the description names it. */
  String name();

  /** The same with its kind, for people. */
  String label();

  /** What reads the data that the packets carry. */
  Target data();

  /** The bytes in a packet; empty if neither the description nor the device tells. */
  CompletableFuture<OptionalInt> size();

  /** Starts to open a connection, and gives what closes it. It also ends with the channel. */
  Runnable open(int bytes, InputCounters counters, InputListener listener);
}
