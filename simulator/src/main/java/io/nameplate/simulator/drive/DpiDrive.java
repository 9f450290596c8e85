package io.nameplate.simulator.drive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A drive with the DPI objects of a PowerFlex. */
public final class DpiDrive implements CipDevice {
  public static final int PARAMETERS = 0x93;
  public static final int HOST_PARAMETERS = 0x9F;

  private static final int DEVICES = 0x92;

  private final AttributeDevice attributes;

  public DpiDrive(CipIdentity identity) {
    attributes = new AttributeDevice(identity);
  }

  /** Fills a port, or with 0 the drive itself, with parameters of one of the two classes. */
  public DpiDrive port(
      int classId, int port, String name, Map<Integer, SimulatedParameter> parameters) {
    int base = port == 0 ? 0 : 0x4000 + 0x400 * port;
    NavigableSet<Integer> numbers = new TreeSet<>(parameters.keySet());
    attributes.putReadOnly(CipPath.of(DEVICES, base, 1), characters(name, 16));
    attributes.putReadOnly(CipPath.of(classId, base, 0), ParameterDrive.word(numbers.size()));
    attributes.putReadOnly(CipPath.of(classId, base, 5), ParameterDrive.word(numbers.first()));
    parameters.forEach(
        (number, parameter) -> {
          ByteWriter all = new ByteWriter().u32(descriptorOf(parameter));
          Stream.of(parameter.value(), parameter.min(), parameter.max(), parameter.value())
              .forEach(each -> all.bytes(parameter.encode(each, 4)));
          all.u16(requireNonNullElse(numbers.higher(number), numbers.first()));
          all.u16(requireNonNullElse(numbers.lower(number), numbers.last()));
          all.bytes(characters(parameter.unit(), 4)).u16(1).u16(1).u16(1).u16(0).u32(0);
          all.bytes(characters(parameter.name(), 16));
          attributes.putReadOnly(CipPath.of(classId, base + number, 7), all.toBytes());
          CipPath value = CipPath.of(classId, base + number, 9);
          if (parameter.writable()) {
            attributes.put(value, parameter.encode(parameter.value()));
          } else {
            attributes.putReadOnly(value, parameter.encode(parameter.value()));
          }
          if (parameter.command()) {
            attributes.putReadOnly(
                CipPath.of(classId, base + number, 21), new ByteWriter().u32(1 << 27).toBytes());
          }
        });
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
    return attributes.execute(request);
  }

  private static int descriptorOf(SimulatedParameter parameter) {
    int type =
        switch (parameter.type()) {
          case BYTE -> 0;
          case WORD -> 1;
          case USINT -> 2;
          case UINT -> 3;
          case UDINT -> 4;
          case REAL -> 6;
          case SINT -> 8 | 2;
          case INT -> 8 | 3;
          case DINT -> 8 | 4;
          case DWORD -> 7 | 1 << 16;
          default -> throw new IllegalArgumentException("DPI has no " + parameter.type());
        };
    return type
        | (parameter.writable() ? 1 << 8 : 0)
        | parameter.places() << 12
        | (parameter.command() ? 1 << 30 : 0);
  }

  private static Bytes characters(String text, int size) {
    return Bytes.copyOf((text + " ".repeat(size)).getBytes(ISO_8859_1), 0, size);
  }
}
