package io.nameplate.transport.iolink;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.Request;
import java.util.Set;

/** The standard indices, and those that must be left alone. */
public final class IsduIndex {
  public static final int DIRECT_PARAMETERS = 0;
  public static final int SYSTEM_COMMAND = 2;
  public static final int ACCESS_LOCKS = 12;
  public static final int VENDOR_NAME = 16;
  public static final int PRODUCT_NAME = 18;
  public static final int PRODUCT_ID = 19;
  public static final int SERIAL_NUMBER = 21;
  public static final int HARDWARE_REVISION = 22;
  public static final int FIRMWARE_REVISION = 23;
  public static final int DEVICE_STATUS = 36;
  public static final int DETAILED_STATUS = 37;
  public static final int PROCESS_INPUT = 40;

  /** The most data in one ISDU. */
  public static final int MAX_BYTES = 232;

  private static final int MAKERS_PARAMETERS = 1;
  private static final int DATA_STORAGE = 3;
  private static final int PROCESS_OUTPUT = 41;

  /** A read of it moves a transfer on. */
  private static final int BULK_CHANNEL = 50;

  private static final int SAFETY_PAGE = 0x42;

  private static final Set<Integer> NEVER_READ = Set.of(SYSTEM_COMMAND, DATA_STORAGE, BULK_CHANNEL);
  private static final Set<Integer> NEVER_WRITTEN =
      Set.of(
          DIRECT_PARAMETERS,
          MAKERS_PARAMETERS,
          DATA_STORAGE,
          PROCESS_INPUT,
          PROCESS_OUTPUT,
          BULK_CHANNEL);

  private IsduIndex() {}

  public static boolean mayRead(int index) {
    return !NEVER_READ.contains(index);
  }

  public static boolean mayWrite(int index) {
    return !NEVER_WRITTEN.contains(index) && index >> 8 != SAFETY_PAGE;
  }

  /** The request that reads a whole index, at whatever length it has. */
  public static Request read(int index) {
    return read(index, 0);
  }

  public static Request read(int index, int subindex) {
    return new Isdu(index, subindex, false, Isdu.Form.EXACT, 0).request(Bytes.EMPTY);
  }

  /** A sensor's channel is given no other kind of request. */
  public static Isdu of(Request request) {
    return (Isdu) ((Request.To) request).target();
  }
}
