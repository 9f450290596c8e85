package io.nameplate.host;

/** A device as its lock and its queue of writes know it. Two names for one location share both. */
public interface Lockable {
  String name();

  /** The address, with the route if there is one. */
  String location();
}
