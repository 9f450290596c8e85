package io.nameplate.server.notify;

/** Carries messages to one receiver. */
interface Courier extends AutoCloseable {
  /** The receiver in words, with no secret. */
  String name();

  /** What tells this receiver from others over a restart. It may be secret. */
  String identity();

  /**
   * Returns when the receiver has taken the message, within a bounded time.
   *
   * @return empty, or in words whom it did not reach although others got it
   */
  String send(NoticeMessage message) throws NotDelivered;

  /** Breaks off what an interrupt does not. */
  @Override
  default void close() {}
}
