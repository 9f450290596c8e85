package io.nameplate.host;

/** Whether the right device answers. */
public enum LinkState {
  CONNECTED("Connected"),
  NOT_CONNECTED("NotConnected"),
  WRONG_DEVICE("WrongDevice");

  private final String text;

  LinkState(String text) {
    this.text = text;
  }

  @Override
  public String toString() {
    return text;
  }
}
