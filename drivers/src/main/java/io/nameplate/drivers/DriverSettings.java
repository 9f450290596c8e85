package io.nameplate.drivers;

import io.nameplate.transport.channel.CyclicSettings;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.net.Endpoint;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a driver sees of a device's settings. */
public interface DriverSettings {
  Endpoint endpoint();

  LinkOptions link();

  /** Which of the description's alternative connections the controller uses. */
  @Nullable String connection();

  /** Null, unless the inputs are to come cyclically. */
  @Nullable CyclicSettings cyclic();

  /** The keys that only a driver reads, with their values as texts, lists and maps. */
  Map<String, Object> keys();
}
