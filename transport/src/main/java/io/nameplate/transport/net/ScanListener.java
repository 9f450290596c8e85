package io.nameplate.transport.net;

/** Follows a scan. Called on a network thread, which must not be blocked. */
@FunctionalInterface
public interface ScanListener {
  void found(Discovered device);

  /** Another address has answered or been given up. */
  default void progress(int done, int total) {}
}
