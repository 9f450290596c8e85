package io.nameplate.host;

import java.util.List;

/** A device as its lock and its queue of writes know it. Two names for one location share both. */
public interface Lockable {
  String name();

  /** Its {@code Endpoint} as text. */
  String location();

  /** The locations of its parent and of that one's parents, whose locks hold for it too. */
  List<String> locationsAbove();

  /** The locations of its children and of theirs. */
  List<String> locationsBelow();
}
