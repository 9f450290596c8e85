package io.nameplate.drivers.enip.parameters;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.WireType;
import io.nameplate.packages.cip.ListedEds;
import io.nameplate.transport.ByteReader;
import io.nameplate.transport.Bytes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Attribute 7 of an instance of the DPI Parameter object.
 *
 * @param next the number of the parameter that follows it
 * @param draft null for a hidden parameter, and for a type that is not known
 */
record DpiParameter(int next, boolean hasExtendedDescriptor, @Nullable ParameterDraft draft) {
  static final int BYTES = 56;

  private static final int VALUE = 9;
  private static final int SIGNED = 1 << 3;
  private static final int HIDDEN = 1 << 4;
  private static final int WRITABLE = 1 << 8;
  private static final int SCALED_BY_OTHERS = 1 << 21;
  private static final int EXTENDED = 1 << 30;

  /** {@code data} has at least {@link #BYTES}. */
  static DpiParameter decode(int classId, int instance, Bytes data) {
    ByteReader in = data.reader();
    int flags = (int) in.u32();
    in.skip(4);
    List<Bytes> limits = List.of(in.bytes(4), in.bytes(4), in.bytes(4));
    int next = in.u16();
    WireType type = typeOf(flags);
    if (type == null || (flags & HIDDEN) != 0) {
      return new DpiParameter(next, false, null);
    }
    ParameterDraft draft =
        new ParameterDraft(
            instance + (classId == DpiPort.HOST_PARAMETERS ? ListedEds.SECOND_RANGE : 0),
            Header.get(classId, instance, VALUE));
    draft.setType(type);
    in.skip(2);
    draft.unit = Answer.text(in.bytes(4));
    List<Integer> terms = ParameterDraft.readTerms(in);
    in.skip(4);
    draft.name = Answer.text(in.bytes(16));
    draft.descriptor =
        (flags & WRITABLE) != 0 ? 0 : ParameterDraft.READ_ONLY | ParameterDraft.MONITOR;
    draft.limits = limits.stream().map(each -> each.slice(0, type.bytes())).toList();
    if (type == WireType.BYTE || type == WireType.WORD || type == WireType.DWORD) {
      draft.limits = List.of(Bytes.EMPTY, Bytes.EMPTY, draft.limits.get(2));
    } else if ((flags & SCALED_BY_OTHERS) != 0) {
      draft.dropScaling();
    } else {
      // A REAL's places only say how to display it.
      draft.places = type == WireType.REAL ? 0 : flags >> 12 & 0xF;
      boolean scales = !terms.subList(0, 3).contains(0) && !terms.equals(draft.terms);
      draft.terms = scales ? terms : draft.terms;
      draft.descriptor |=
          scales || draft.places > 0 ? ParameterDraft.SCALED | ParameterDraft.DECIMAL_PLACES : 0;
    }
    return new DpiParameter(next, (flags & EXTENDED) != 0, draft);
  }

  private static @Nullable WireType typeOf(int flags) {
    boolean signed = (flags & SIGNED) != 0;
    return switch (flags & 7) {
      case 0 -> WireType.BYTE;
      case 1 -> WireType.WORD;
      case 2 -> signed ? WireType.SINT : WireType.USINT;
      case 3 -> signed ? WireType.INT : WireType.UINT;
      case 4 -> signed ? WireType.DINT : WireType.UDINT;
      case 5 -> WireType.USINT;
      case 6 -> WireType.REAL;
      default -> (flags >> 16 & 7) == 1 ? WireType.DWORD : null;
    };
  }
}
