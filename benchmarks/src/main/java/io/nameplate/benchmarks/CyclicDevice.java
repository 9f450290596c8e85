package io.nameplate.benchmarks;

import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.simulator.adapter.InputPoint;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import java.util.List;

/**
 * A device whose input assembly holds {@link ValueStamp}s. The first is a signal that steps now and
 * then, and has the time of its step; the others change in every sample.
 */
final class CyclicDevice implements CipDevice {
  static final int VALUES = 4;

  /** A multiple of no sampling interval, so that steps fall evenly between samples. */
  static final int STEP_MILLIS = 197;

  private static final CipPath INPUTS = CipPath.of(CipClass.ASSEMBLY, 100, 3);
  private static final CipPath CONNECTION = CipPath.parse("20 04 24 01 2C C6 2C 64");

  private final int number;
  private final AttributeDevice standard;

  CyclicDevice(int number) {
    this.number = number;
    standard = new AttributeDevice(new CipIdentity(0xFFF0, 43, 3, 1, 1, number + 1, "Cyclic"));
  }

  static String eds() {
    StringBuilder params = new StringBuilder();
    StringBuilder members = new StringBuilder();
    for (int value = 1; value <= VALUES; value++) {
      params.append(
          "Param%s = 0, ,, 0x0010, 0xC9,8, \"Value %<s\", \"\", \"\", ,,;\n".formatted(value));
      members.append(", 64,Param").append(value);
    }
    return """
        [Device] VendCode = 0xFFF0; ProdType = 43; ProdCode = 3; MajRev = 1; MinRev = 1; ProdName = "Cyclic";
        [Params] %s
        [Assembly] Assem100 = "Inputs", , , 0, ,%s;
        [Connection Manager] Connection1 = 0x02010002, 0x44440305, ,0,, ,,Assem100, ,, ,, "Input only", "", "%s";
        """
        .formatted(params, members, CONNECTION);
  }

  @Override
  public CipIdentity identity() {
    return standard.identity();
  }

  @Override
  public List<InputPoint> inputPoints() {
    return List.of(new InputPoint(CONNECTION, false, false));
  }

  @Override
  public CipReply execute(CipRequest request) {
    if (!request.equals(CipRequest.get(INPUTS))) {
      return standard.execute(request);
    }
    long now = System.currentTimeMillis();
    ByteWriter out = new ByteWriter();
    for (int value = 1; value <= VALUES; value++) {
      long time = value == 1 ? now - (now + 2L * number) % STEP_MILLIS : now;
      out.i64(new ValueStamp(number, false, value, (int) time).bits());
    }
    return request.reply(out.toBytes());
  }
}
