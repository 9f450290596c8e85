package io.nameplate.simulator.adapter;

/** A way in which real devices misbehave, or a part of the protocol that they lack. */
public enum Fault {
  /** Accepts TCP connections, and neither answers nor executes anything. */
  SILENT,
  /**
   * Executes requests, and answers with noise, cut frames, broken messages or another service's
   * reply.
   */
  GARBAGE,
  /** Executes a write, then hangs up without an answer. */
  DROP_AFTER_WRITE,
  /** Sends the previous reply again before each reply. */
  STALE_REPLIES,
  /** Sends each frame in two TCP segments. */
  SPLIT_FRAMES,
  /** Does not answer on UDP. */
  NO_UDP,
  /** Refuses ListIdentity with encapsulation status 1. */
  NO_LIST_IDENTITY,
  /**
   * Puts an item of another type first in its ListIdentity reply, and gives its address as 0.0.0.0.
   */
  ODD_LIST_IDENTITY,
  /** Refuses Get_Attributes_All. */
  NO_GET_ATTRIBUTES_ALL,
  /** Never answers Get_Attributes_All. */
  IGNORES_GET_ATTRIBUTES_ALL,
  /** Never answers either form of Forward_Open. */
  IGNORES_FORWARD_OPEN,
  /** Closes the TCP connection on either form of Forward_Open. */
  HANGS_UP_ON_FORWARD_OPEN,
  /** As a router, has no buffer for every second request: 0x01/0x0301. */
  ROUTER_LACKS_BUFFERS,
  /** Refuses a path with a segment that is wider than its value needs. */
  SMALLEST_PATHS_ONLY,
  /** Refuses the whole frame, with encapsulation status 8, if it names an unknown object. */
  UNKNOWN_OBJECT_REFUSES_FRAME,
  /** Refuses the Multiple Service Packet. */
  NO_MULTIPLE_SERVICE,
  /** Never answers a Multiple Service Packet. */
  IGNORES_MULTIPLE_SERVICE,
  /** Reports success for a Multiple Service Packet in which a member failed. */
  PACKET_HIDES_ERRORS,
  /** Refuses both forms of Forward_Open. */
  NO_FORWARD_OPEN,
  /** Refuses Large_Forward_Open. */
  NO_LARGE_FORWARD_OPEN,
  /** Refuses unconnected requests, but for those to the Connection Manager. */
  CONNECTED_ONLY,
  /** Closes a connection, and reports that it was not found. */
  FORWARD_CLOSE_FAILS,
  /** Keeps a connection when the TCP connection that opened it ends. */
  KEEPS_CONNECTIONS,
  /** Puts the request's connection id into a connected reply, and no sender context. */
  ODD_CONNECTED_REPLIES,
  /**
   * Reports an absent device behind it only when the request's time-out has passed, as 0x01/0x0204.
   */
  ROUTES_TIME_OUT,
  /** Never answers for an absent device behind it. */
  ROUTES_SILENT,
  /** Forwards a write, then reports that it timed out. */
  ROUTED_WRITES_TIME_OUT,
  /** Accepts class 1 connections and sends nothing over them, as behind a firewall. */
  NO_CYCLIC_PACKETS,
  /** Leaves out every second class 1 packet. */
  LOSES_CYCLIC_PACKETS,
  /** Says idle in its run/idle headers. */
  IDLE,
  /** Has no controller whose connection a listen-only one could join: 0x01/0x0119. */
  NO_CONTROLLER,
  /** Refuses input-only connections with 0x01/0x011A. */
  NO_INPUT_ONLY_LEFT
}
