package io.nameplate.benchmarks;

import static java.util.stream.Collectors.toMap;

import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A device of 500 parameters, each an attribute of its own that answers with a {@link ValueStamp}.
 */
final class SyntheticDevice implements CipDevice {
  static final int PARAMETERS = 500;

  private static final int VENDOR = 0xFFF0;
  private static final int TYPE = 43;
  private static final int PRODUCT = 1;
  private static final int CLASS = 0x64;
  private static final Map<CipPath, Integer> NUMBERS =
      IntStream.rangeClosed(1, PARAMETERS)
          .boxed()
          .collect(toMap(SyntheticDevice::path, number -> number));

  private final int number;
  private final boolean foreign;
  private final Writes writes;
  private final AttributeDevice standard;

  /** The writes that devices took. Clients write stamps, and never the same one twice. */
  static final class Writes {
    private final Set<ValueStamp> seen = new HashSet<>();
    private long wrong;

    synchronized void took(ValueStamp value, boolean meantForIt) {
      wrong += seen.add(value) && meantForIt ? 0 : 1;
    }

    synchronized long all() {
      return seen.size();
    }

    /** Those that came again, or came to the wrong device or parameter. */
    synchronized long wrong() {
      return wrong;
    }
  }

  /** A {@code foreign} one is another product with the same attributes. */
  SyntheticDevice(int number, boolean foreign, long serial, Writes writes) {
    this.number = number;
    this.foreign = foreign;
    this.writes = writes;
    standard =
        new AttributeDevice(
            new CipIdentity(
                VENDOR, TYPE, foreign ? PRODUCT + 1 : PRODUCT, 1, 1, serial, "Synthetic"));
  }

  static CipPath path(int parameter) {
    return CipPath.of(CLASS, parameter, 1);
  }

  static String eds() {
    StringBuilder text =
        new StringBuilder(
            "[Device]\nVendCode = %s; ProdType = %s; ProdCode = %s; MajRev = 1; MinRev = 1; ProdName = \"Synthetic\";\n[Params]\n"
                .formatted(VENDOR, TYPE, PRODUCT));
    for (int number = 1; number <= PARAMETERS; number++) {
      CipPath path = path(number);
      text.append(
          "Param%s = 0, %s,\"%s\", 0x0000, 0xC9,8, \"Value %s\", \"\", \"\", ,,;\n"
              .formatted(number, path.bytes().size(), path, number));
    }
    return text.toString();
  }

  @Override
  public CipIdentity identity() {
    return standard.identity();
  }

  @Override
  public CipReply execute(CipRequest request) {
    Integer parameter = NUMBERS.get(request.path());
    if (parameter == null) {
      return standard.execute(request);
    }
    if (request.service() == CipService.GET_ATTRIBUTE_SINGLE) {
      return request.reply(
          new ByteWriter()
              .i64(new ValueStamp(number, foreign, parameter, ValueStamp.now()).bits())
              .toBytes());
    }
    ValueStamp value = ValueStamp.of(request.data().reader().i64());
    writes.took(value, !foreign && value.device() == number && value.parameter() == parameter);
    return request.reply(Bytes.EMPTY);
  }
}
