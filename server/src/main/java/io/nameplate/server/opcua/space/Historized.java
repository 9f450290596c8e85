package io.nameplate.server.opcua.space;

import io.nameplate.edd.model.Variable;
import io.nameplate.host.Device;

/** Which live parameters have a history. */
public interface Historized {
  Historized NONE = (device, parameter) -> State.NEVER;

  /** Whether a parameter is recorded. */
  enum State {
    NEVER,
    FORMERLY,
    NOW
  }

  State of(Device device, String parameter);

  default State of(VirtualNode node) {
    Variable variable = node.recordable();
    return variable == null ? State.NEVER : of(node.device(), variable.name());
  }
}
