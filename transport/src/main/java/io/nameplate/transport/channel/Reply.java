package io.nameplate.transport.channel;

import io.nameplate.transport.Bytes;

/** A device's answer to a {@link Request}, with whatever status. */
public interface Reply {
  /** The reply of a protocol that needs no type of its own for it. */
  record Plain(DeviceStatus deviceStatus, Bytes data) implements Reply {}

  static Reply success(Bytes data) {
    return new Plain(DeviceStatus.SUCCESS, data);
  }

  DeviceStatus deviceStatus();

  Bytes data();
}
