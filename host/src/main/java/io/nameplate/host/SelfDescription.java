package io.nameplate.host;

/**
 * How far a device has got with listing its own parameters.
 *
 * @param problem why the list is incomplete or has failed; else empty
 */
public record SelfDescription(State state, int percent, String problem) {
  public static final SelfDescription NONE = new SelfDescription(State.NONE, 0, "");

  /** After the last two the device is asked again, at growing intervals. */
  public enum State {
    /** It lists none, or has not been asked. */
    NONE("None"),
    RUNNING("Running"),
    COMPLETE("Complete"),
    /** What it gave is served, and not stored. */
    INCOMPLETE("Incomplete"),
    FAILED("Failed");

    private final String text;

    State(String text) {
      this.text = text;
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
