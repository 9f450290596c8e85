package io.nameplate.packages.iodd;

import io.nameplate.edd.model.Label;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.input.XmlElement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The variables that IO-Link defines for all devices, and that a file only names. */
final class StandardIndices {
  private static final IoddType.Simple BYTE = IoddType.Simple.of(DataType.Kind.UNSIGNED_INTEGER, 8);
  private static final IoddType.Simple WORD =
      IoddType.Simple.of(DataType.Kind.UNSIGNED_INTEGER, 16);
  private static final IoddType.Simple LOCK =
      IoddType.Simple.of(DataType.Kind.BOOLEAN, 1).with(named(List.of(), 0, "Open", "Locked"));
  private static final IoddType.Simple COMMAND =
      BYTE.with(
          named(
              List.of(
                  new Range(Value.of(0), Value.of(63)), new Range(Value.of(132), Value.of(159))),
              128,
              "Restart",
              "Reset the application",
              "Restore the factory settings",
              "Reset to the delivered state"));

  /** The last byte of this page takes commands, and is left out. */
  private static final List<String> PAGE_1 =
      List.of(
          "Master command",
          "Master's cycle time",
          "Shortest cycle time",
          "Message capabilities",
          "IO-Link revision",
          "Coded length of the inputs",
          "Coded length of the outputs",
          "Vendor id, high byte",
          "Vendor id, low byte",
          "Device id, high byte",
          "Device id, middle byte",
          "Device id, low byte",
          "Byte 13",
          "Byte 14",
          "Byte 15");

  static final List<IoddVariable> ALL =
      List.of(
          variable(
              "V_DirectParameters_1",
              0,
              "Direct parameters, page 1",
              page(PAGE_1),
              AccessRights.READ),
          variable(
              "V_DirectParameters_2",
              1,
              "Direct parameters, page 2",
              page(
                  IntStream.rangeClosed(1, 16)
                      .mapToObj(number -> "Maker's byte " + number)
                      .toList()),
              AccessRights.READ),
          variable("V_SystemCommand", 2, "System command", COMMAND, AccessRights.WRITE),
          variable(
              "V_DeviceAccessLocks",
              12,
              "Locks",
              new IoddType.RecordOf(
                  16,
                  false,
                  List.of(
                      item(1, 0, LOCK, "Lock on writing"), item(2, 1, LOCK, "Lock on data storage"),
                      item(3, 2, LOCK, "Lock on local setting"),
                          item(4, 3, LOCK, "Lock on the local display")),
                  true),
              AccessRights.BOTH),
          variable("V_VendorName", 16, "Vendor name", text(64), AccessRights.READ),
          variable("V_VendorText", 17, "Vendor text", text(64), AccessRights.READ),
          variable("V_ProductName", 18, "Product name", text(64), AccessRights.READ),
          variable("V_ProductID", 19, "Product id", text(64), AccessRights.READ),
          variable("V_ProductText", 20, "Product text", text(64), AccessRights.READ),
          variable("V_SerialNumber", 21, "Serial number", text(16), AccessRights.READ),
          variable("V_HardwareRevision", 22, "Hardware revision", text(64), AccessRights.READ),
          variable("V_FirmwareRevision", 23, "Firmware revision", text(64), AccessRights.READ),
          variable("V_ApplicationSpecificTag", 24, "Tag", text(32), AccessRights.BOTH),
          variable("V_ApplicationSpecificName", 24, "Tag", text(64), AccessRights.BOTH),
          variable("V_ErrorCount", 32, "Error count", WORD, AccessRights.READ),
          variable(
              "V_LastEvent",
              33,
              "Last event",
              new IoddType.RecordOf(
                  24,
                  false,
                  List.of(
                      item(1, 16, BYTE, "Qualifier of the last event"),
                      item(2, 0, WORD, "Code of the last event")),
                  true),
              AccessRights.READ),
          variable(
              "V_DeviceStatus",
              36,
              "Device status",
              BYTE.with(
                  named(
                      List.of(),
                      0,
                      "Good",
                      "Needs maintenance",
                      "Outside its specification",
                      "Being checked",
                      "Failed")),
              AccessRights.READ),
          variable(
              "V_DetailedDeviceStatus",
              37,
              "Pending events",
              new IoddType.ArrayOf(IoddType.Simple.of(DataType.Kind.OCTET, 24), 64),
              AccessRights.READ),
          variable("V_OffsetTime", 48, "Offset time", BYTE, AccessRights.BOTH));

  private StandardIndices() {}

  static Optional<IoddVariable> variable(String id) {
    return ALL.stream().filter(each -> each.id().equals(id)).findFirst();
  }

  /** The index of the process data that an id of either version stands for. */
  static Optional<Integer> processData(String id) {
    return switch (id) {
      case "V_ProcessDataInput", "V_ProcessDataIn" -> Optional.of(IoddVariable.INPUTS);
      case "V_ProcessDataOutput", "V_ProcessDataOut" -> Optional.of(IoddVariable.OUTPUTS);
      default -> Optional.empty();
    };
  }

  static Optional<IoddType> datatype(String id) {
    return Optional.ofNullable(
        Map.<String, IoddType>of("STD_D_SystemCommand", COMMAND, "STD_D_LockUnlock", LOCK).get(id));
  }

  private static IoddVariable variable(
      String id, int index, String label, IoddType type, AccessRights access) {
    boolean dynamic = index >= 32 && index <= 37;
    return new IoddVariable(
        id,
        index,
        type,
        type.bytes(),
        access,
        dynamic,
        Label.of(label),
        Label.NONE,
        XmlElement.NONE);
  }

  private static IoddType text(int bytes) {
    return IoddType.Simple.of(DataType.Kind.ASCII, 8 * bytes);
  }

  private static IoddType page(List<String> labels) {
    return new IoddType.RecordOf(
        128,
        true,
        IntStream.range(0, labels.size())
            .mapToObj(at -> item(at + 1, 120 - 8 * at, BYTE, labels.get(at)))
            .toList(),
        true);
  }

  private static IoddType.Item item(int subindex, int offset, IoddType type, String label) {
    return new IoddType.Item(
        subindex, offset, type, AccessRights.BOTH, Label.of(label), Label.NONE);
  }

  private static AllowedValues named(List<Range> ranges, int first, String... labels) {
    return new AllowedValues(
        ranges,
        IntStream.range(0, labels.length)
            .mapToObj(at -> new AllowedValues.Single(Value.of(first + at), Label.of(labels[at])))
            .toList(),
        true);
  }
}
