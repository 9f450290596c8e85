package io.nameplate.packages.fdt;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A connection that a Forward_Open can ask for: a ConnectionN entry.
 *
 * @param id the entry's keyword
 * @param path in hex, with the defaults of its Params; empty where it needs a name from the user
 * @param config1 the part of the configuration that is for a proxy, such as a chassis' adapter
 * @param config2 the part for the device itself
 */
public record CipConnection(
    String id,
    String name,
    String help,
    String path,
    List<Integer> transportClasses,
    List<Trigger> triggers,
    List<TransportType> transportTypes,
    boolean server,
    Direction originatorToTarget,
    Direction targetToOriginator,
    @Nullable Data config1,
    @Nullable Data config2,
    @Nullable Safety safety) {

  /** In the order of their bits in the EDS, as are the next four. */
  public enum Trigger {
    CYCLIC,
    CHANGE_OF_STATE,
    APPLICATION
  }

  /** What the originator is to the device. */
  public enum TransportType {
    LISTEN_ONLY,
    INPUT_ONLY,
    EXCLUSIVE_OWNER,
    REDUNDANT_OWNER
  }

  /** Whether each packet has the same size. */
  public enum SizeType {
    FIXED,
    VARIABLE
  }

  /** Who receives the packets. */
  public enum ConnectionType {
    NULL,
    MULTICAST,
    POINT_TO_POINT
  }

  /** The priority on the network. */
  public enum Priority {
    LOW,
    HIGH,
    SCHEDULED
  }

  /** A number that is fixed, or that the user chooses within limits through a Param. */
  public record Setting(
      long usual, @Nullable Long min, @Nullable Long max, @Nullable String parameter) {
    static Setting exactly(long value) {
      return new Setting(value, value, value, null);
    }

    @Override
    public String toString() {
      return Objects.equals(min, max)
          ? String.valueOf(usual)
          : usual + " (" + Objects.toString(min, "") + ".." + Objects.toString(max, "") + ")";
    }
  }

  /**
   * What is carried.
   *
   * @param size in bytes, without the sequence count and the run/idle header
   * @param format the keyword of the assembly or Param that lays it out
   * @param channel the id of the channel that describes it
   */
  public record Data(@Nullable Setting size, @Nullable String format, @Nullable String channel) {}

  /**
   * One direction.
   *
   * @param rpi in microseconds
   * @param realTimeFormat 0 plain, 1 zero length for idle, 3 heartbeat, 4 run/idle header, 5 safety
   */
  public record Direction(
      Data data,
      @Nullable Setting rpi,
      int realTimeFormat,
      List<SizeType> sizeTypes,
      List<ConnectionType> connectionTypes,
      List<Priority> priorities) {}

  /** What only a CIP Safety connection has. */
  public record Safety(
      boolean input, boolean byDefault, @Nullable Long async, @Nullable Long maxConsumerNumber) {}
}
