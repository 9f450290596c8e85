package io.nameplate.transport.channel;

import io.nameplate.transport.Bytes;

/** One request to a device. Requests that are equal ask the same. */
public interface Request {
  /** The request of a protocol that needs no type of its own for it. */
  record To(Target target, Bytes data) implements Request {
    @Override
    public String operation() {
      return target.operation();
    }

    @Override
    public String subject() {
      return target.location();
    }

    @Override
    public Request withoutData() {
      return new To(target, Bytes.EMPTY);
    }
  }

  Bytes data();

  /** What is asked for, as people read it. */
  String operation();

  /** What it is asked of, as people read it. */
  String subject();

  /** For the audit trail: exact, and without the data. */
  default String text() {
    return operation() + ", " + subject();
  }

  Request withoutData();
}
