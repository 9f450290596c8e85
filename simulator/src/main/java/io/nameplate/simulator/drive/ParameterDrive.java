package io.nameplate.simulator.drive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.nameplate.edd.layout.WireType;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.GeneralStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A drive with CIP's Parameter and Parameter Group objects. */
public final class ParameterDrive implements CipDevice {
  private static final int PARAMETER = 0x0F;
  private static final int GROUP = 0x10;
  private static final int GET_ENUM_STRING = 0x4B;

  private final AttributeDevice attributes;

  /** By instance, the attributes that Get_Attributes_All joins. */
  private final Map<CipPath, List<CipPath>> joined = new ConcurrentHashMap<>();

  private final Map<CipPath, List<String>> texts = new ConcurrentHashMap<>();
  private int highest;
  private int groups;

  public ParameterDrive(CipIdentity identity) {
    attributes = new AttributeDevice(identity);
    attributes.putReadOnly(
        CipPath.of(PARAMETER, 0, 8), word(0x0B)); // Full instances, stored at once.
  }

  /** The drive of the demo plant. */
  public static ParameterDrive demo() {
    return new ParameterDrive(new CipIdentity(65500, 2, 12, 1, 4, 0x0012_0451, "Fan drive FD12"))
        .add(1, SimulatedParameter.reading("Output frequency", "Hz", WireType.UINT, 4250, 2))
        .add(2, SimulatedParameter.reading("Output current", "A", WireType.UINT, 63, 1))
        .add(3, SimulatedParameter.reading("DC bus voltage", "V", WireType.UINT, 562, 0))
        .add(10, SimulatedParameter.setting("Accel time", "s", WireType.UINT, 120, 1, 6000, 1))
        .add(11, SimulatedParameter.setting("Decel time", "s", WireType.UINT, 300, 1, 6000, 1))
        .add(
            12,
            SimulatedParameter.setting("Max frequency", "Hz", WireType.UINT, 5000, 0, 12_000, 2))
        .add(13, SimulatedParameter.choice("Stop mode", 0, "Ramp", "Coast", "DC brake"))
        .add(
            20,
            SimulatedParameter.setting("Run", "", WireType.BOOL, 1, 0, 1, 0)
                .linkedTo(Bytes.hex("20 29 24 01 30 03")))
        .group("Monitor", List.of(1, 2, 3))
        .group("Setup", List.of(10, 11, 12, 13));
  }

  public ParameterDrive add(int instance, SimulatedParameter parameter) {
    int descriptor =
        (parameter.writable() ? 0 : 0x30)
            | (parameter.places() > 0 ? 0x44 : 0)
            | (parameter.texts().isEmpty() ? 0 : 0x02);
    List<Bytes> all =
        new ArrayList<>(
            List.of(
                parameter.encode(parameter.value()),
                octet(parameter.link().size()),
                parameter.link(),
                word(descriptor),
                octet(parameter.type().code()),
                octet(parameter.type().bytes()),
                shortString(parameter.name()),
                shortString(parameter.unit()),
                shortString(""),
                parameter.encode(parameter.min()),
                parameter.encode(parameter.max()),
                parameter.encode(parameter.value())));
    IntStream.of(1, 1, 1, 0, 0, 0, 0, 0).forEach(term -> all.add(word(term)));
    all.add(octet(parameter.places()));
    define(PARAMETER, instance, all);
    if (parameter.writable()) {
      attributes.put(CipPath.of(PARAMETER, instance, 1), all.get(0));
    }
    texts.put(CipPath.of(PARAMETER, instance), parameter.texts());
    highest = Math.max(highest, instance);
    attributes.putReadOnly(CipPath.of(PARAMETER, 0, 2), word(highest));
    return this;
  }

  public ParameterDrive group(String name, List<Integer> members) {
    define(
        GROUP,
        ++groups,
        Stream.concat(
                Stream.of(shortString(name), word(members.size())),
                members.stream().map(ParameterDrive::word))
            .toList());
    attributes.putReadOnly(CipPath.of(GROUP, 0, 2), word(groups));
    return this;
  }

  public AttributeDevice attributes() {
    return attributes;
  }

  @Override
  public CipIdentity identity() {
    return attributes.identity();
  }

  @Override
  public CipReply execute(CipRequest request) {
    List<CipPath> all = joined.get(request.path());
    if (all != null && request.service() == CipService.GET_ATTRIBUTES_ALL) {
      ByteWriter out = new ByteWriter();
      all.forEach(each -> out.bytes(attributes.get(each).orElseThrow()));
      return request.reply(out.toBytes());
    }
    List<String> names = texts.get(request.path());
    if (names != null && request.service() == GET_ENUM_STRING) {
      return request.data().size() == 1 && request.data().get(0) < names.size()
          ? request.reply(shortString(names.get(request.data().get(0))))
          : request.refuse(GeneralStatus.INVALID_PARAMETER);
    }
    return attributes.execute(request);
  }

  static Bytes word(int value) {
    return new ByteWriter().u16(value).toBytes();
  }

  private void define(int classId, int instance, List<Bytes> values) {
    List<CipPath> paths = new ArrayList<>();
    for (Bytes value : values) {
      CipPath path = CipPath.of(classId, instance, paths.size() + 1);
      attributes.putReadOnly(path, value);
      paths.add(path);
    }
    joined.put(CipPath.of(classId, instance), paths);
  }

  private static Bytes octet(int value) {
    return new ByteWriter().u8(value).toBytes();
  }

  private static Bytes shortString(String text) {
    return new ByteWriter()
        .u8(text.length())
        .bytes(Bytes.copyOf(text.getBytes(ISO_8859_1)))
        .toBytes();
  }
}
