package io.nameplate.simulator.iolink;

import io.nameplate.transport.Bytes;
import org.jspecify.annotations.Nullable;

/** What is plugged into a simulated master. */
public interface PortDevice {
  /** The data, or an ISDU error code that is not 0. */
  record Answer(int error, Bytes data) {
    public static Answer refusal(int error) {
      return new Answer(error, Bytes.EMPTY);
    }
  }

  /** Reads, or with data writes. It must not block. */
  Answer access(int index, int subindex, @Nullable Bytes data);
}
