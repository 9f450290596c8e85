package io.nameplate.simulator.adapter;

import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import java.util.List;

/**
 * The objects of a simulated device. Its {@link Adapter} unwraps packets, routes and connections.
 */
public interface CipDevice {
  CipIdentity identity();

  /**
   * Answers one request. Runs on a network thread that other devices share, so it must not block.
   */
  CipReply execute(CipRequest request);

  /** The class 1 connections that it takes. */
  default List<InputPoint> inputPoints() {
    return List.of();
  }
}
