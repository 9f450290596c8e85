package io.nameplate.transport.profinet;

/** Where a record lies in a device. */
public record RecordAddress(long api, int slot, int subslot, int index) {
  /** Indices below this are the vendor's. */
  public static final int FIRST_STANDARD = 0x8000;

  public static final int INPUTS = 0x8028;
  public static final int PORT_DATA = 0x802A;
  public static final int INTERFACE_DATA = 0x8080;
  public static final int IM0 = 0xAFF0;
  public static final int DRIVE_PARAMETERS = 0xB02E;
  public static final int SUBMODULES = 0xF000;
  public static final int DIAGNOSIS_OF_API = 0xF00C;
  public static final int DIAGNOSIS = 0xF80C;
  public static final int APIS = 0xF821;
  public static final int IM_FILTER = 0xF840;

  /** From here on, a record is that of a slot, an API or the device. */
  private static final int FIRST_WIDER = 0xC000;

  /** A record of a whole API, or with API 0 of the device. */
  public static RecordAddress ofApi(long api, int index) {
    return new RecordAddress(api, 0, 0, index);
  }

  public RecordAddress withIndex(int other) {
    return new RecordAddress(api, slot, subslot, other);
  }

  /** Devices put what they like in the numbers that a record's scope leaves out. */
  boolean isAnsweredBy(RecordAddress echo) {
    return index >= FIRST_WIDER ? index == echo.index() : equals(echo);
  }

  @Override
  public String toString() {
    return "API %d, slot %d, subslot %d, index %s"
        .formatted(api, slot, subslot, index < FIRST_STANDARD ? index : "0x%04X".formatted(index));
  }
}
