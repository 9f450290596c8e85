package io.nameplate.host;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;

/**
 * A raw value that is kept for later, with what it belongs to. Data of older versions lacks some of
 * that, and is checked as far as it is known.
 *
 * @param description the id of the description under which it was saved, or empty
 * @param majorRevision of the device then, or {@link #UNKNOWN_REVISION}
 * @param location its target, bits, type and scaling in the device, or empty
 */
public record SavedValue(Value value, String description, int majorRevision, String location) {
  public static final int UNKNOWN_REVISION = -1;

  /** A value of a parameter that the binding has. */
  public static SavedValue of(Binding binding, String name, Value value) {
    return new SavedValue(
        value,
        binding.description().id(),
        binding.majorRevision(),
        binding.effects().locations().text(name));
  }

  /** Good, or why the parameter of this name is not the one that the value was saved for. */
  public Status fits(Binding binding, String name) {
    Status place = fitsLocation(binding, name);
    // The same description gives a name the same meaning, whichever revision it is pinned to.
    return place.isGood()
            && majorRevision != UNKNOWN_REVISION
            && majorRevision != binding.majorRevision()
            && !description.equals(binding.description().id())
        ? misfit(
            "it was saved for major revision %d, and may mean something else in %d"
                .formatted(majorRevision, binding.majorRevision()))
        : place;
  }

  /** The same, whatever the revision. */
  public Status fitsLocation(Binding binding, String name) {
    if (binding.parameters().find(name) == null) {
      return Status.of(Status.Code.UNKNOWN_NAME, "the description has no such parameter");
    }
    if (location.isEmpty()) {
      return description.isEmpty() || description.equals(binding.description().id())
          ? Status.GOOD
          : misfit("it was saved under another description, and without its location");
    }
    String now = binding.effects().locations().text(name);
    return now.equals(location)
        ? Status.GOOD
        : misfit("it was saved for (" + location + "), and the parameter is now (" + now + ")");
  }

  private static Status misfit(String why) {
    return Status.of(Status.Code.TYPE_MISMATCH, why);
  }
}
