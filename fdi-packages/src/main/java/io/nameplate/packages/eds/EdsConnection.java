package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A ConnectionN entry, or an InputN or OutputN entry of a DeviceNet file.
 *
 * @param points the data that it carries; a heartbeat is none
 */
public record EdsConnection(Keyword keyword, EdsFile.Entry entry, String name, List<Point> points) {

  /** What data is for, in the controller's terms. */
  public enum Role {
    INPUT,
    OUTPUT,
    CONFIGURATION
  }

  /**
   * The data of one direction, or the configuration.
   *
   * @param at the assembly's data attribute, where the path gives it
   * @param format the assembly or Param that lays it out
   * @param partial whether the format may be more or less than the attribute
   */
  public record Point(
      Role role,
      @Nullable Header at,
      @Nullable Keyword format,
      @Nullable ByteSize size,
      boolean partial) {}

  public EdsConnection {
    points = List.copyOf(points);
  }

  boolean isIoInfo() {
    return !keyword.kind().equals("Connection");
  }
}
