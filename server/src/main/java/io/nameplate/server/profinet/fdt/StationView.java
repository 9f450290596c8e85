package io.nameplate.server.profinet.fdt;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A station, a module or a GSDML file, under the names of IEC 62453-303-2, Tables 3 and 4.
 * Throughout, null is what is not known.
 *
 * @param deviceTypeInformation the URI of the GSDML file
 */
public record StationView(
    List<String> busCategories,
    String protocolId,
    List<Layer> physicalLayers,
    Identification identification,
    @Nullable String deviceTypeInformation,
    Network network,
    List<Slot> modules,
    List<ProcessChannel> channels) {
  public static final String PROTOCOL_ID = "DFC98364-DAB8-493B-BB92-23B3F92FEBCD";
  public static final String PROTOCOL_NAME = "Profinet IO";

  /** One of Table 2. */
  public record Layer(String id, String name) {}

  /** The order id, serial number and revisions are I&M0's. */
  public record Identification(
      @Nullable Integer vendorId,
      @Nullable Integer deviceTypeId,
      String vendor,
      String name,
      String infoText,
      @Nullable String orderId,
      @Nullable String serialNumber,
      @Nullable String hardwareRevision,
      @Nullable String softwareRevision) {}

  /** The station's addresses. */
  public record Network(
      @Nullable String nameOfStation,
      @Nullable String ipAddress,
      @Nullable String ipSubnetMask,
      @Nullable String ipDefaultGateway,
      @Nullable String macAddress,
      @Nullable Integer localIndex,
      @Nullable Boolean extAddrSupported) {}

  /** Why a module or a submodule is listed. */
  public enum Presence {
    /** The device reports it now. */
    REPORTED,
    /** The device reported it when it was last connected. */
    LAST_SEEN,
    /** The file plugs it there. */
    DEFAULT,
    /** The file allows it, and this is the first place that it may have. */
    POSSIBLE
  }

  /** A module. {@code device} is its name in the plant. */
  public record Slot(
      int slotNumber,
      long moduleIdentNumber,
      String name,
      Presence presence,
      @Nullable String device,
      List<Subslot> submodules) {}

  /** A submodule. {@code ioType} is null if it has no data, or the file does not know it. */
  public record Subslot(
      long api,
      int subSlotNumber,
      long subModuleIdentNumber,
      String name,
      Presence presence,
      @Nullable String ioType,
      List<ParameterRecord> records) {}

  /**
   * {@code recordData} is the file's default in hex. A device has none, since a tool might send it
   * back.
   */
  public record ParameterRecord(
      int index, String name, int length, @Nullable String recordData, List<Item> parameters) {}

  /**
   * The data of a submodule in one direction.
   *
   * @param use {@code INPUT} or {@code OUTPUT}
   * @param size in bytes
   * @param certain false if an item of unknown length follows these bytes
   */
  public record ProcessChannel(
      String id,
      String name,
      String use,
      int slotNumber,
      int subSlotNumber,
      int size,
      boolean certain,
      String consistency,
      List<Item> members) {}

  /**
   * A parameter or a process value. GSDML has no scaling and no units.
   *
   * @param name that of its parameter; empty for an output, which is not served
   * @param position in bits, from the lowest of the first byte
   * @param ranges the values that the file allows, or else those of its type if that is a whole
   *     number
   * @param hasStatus whether the byte after it is its status
   */
  public record Item(
      String name,
      String label,
      int position,
      int size,
      String dataType,
      List<Limits> ranges,
      boolean hasStatus,
      String semanticId) {}

  /** As text, since JSON's numbers do not hold 64 bits. */
  public record Limits(String min, String max) {}
}
