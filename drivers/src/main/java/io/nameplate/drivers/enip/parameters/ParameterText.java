package io.nameplate.drivers.enip.parameters;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.layout.WireType;
import io.nameplate.packages.cip.ListedEds;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes what a walk has found in the form that {@link ListedEds} reads. */
final class ParameterText {
  private final DeviceIdentity identity;
  private final StringBuilder params = new StringBuilder();
  private final StringBuilder values = new StringBuilder();
  private final StringBuilder groups = new StringBuilder();

  ParameterText(DeviceIdentity identity) {
    this.identity = identity;
  }

  void add(ParameterDraft draft) {
    List<Object> fields =
        new ArrayList<>(
            List.of(
                0,
                draft.link.size(),
                quoted(draft.link.toString()),
                draft.descriptor,
                draft.typeCode,
                draft.size,
                quoted(draft.name),
                quoted(draft.unit),
                quoted(draft.help)));
    for (int i = 0; i < draft.limits.size(); i++) {
      fields.add(number(draft.type(), draft.limits.get(i), i < 2));
    }
    fields.addAll(draft.terms);
    fields.addAll(draft.termLinks);
    fields.add(draft.places);
    entry(params, "Param" + draft.number, fields.stream());
    if (!draft.texts.isEmpty()) {
      entry(
          params,
          "Enum" + draft.number,
          draft.texts.entrySet().stream()
              .map(each -> each.getKey() + "," + quoted(each.getValue())));
    }
    entry(
        values,
        "Param" + draft.number,
        Stream.of(
            draft.value.classId(),
            draft.value.instance(),
            draft.value.attribute(),
            draft.elements,
            draft.command ? 1 : 0));
  }

  void addGroup(int number, String name, List<Integer> members) {
    entry(
        groups,
        "Group" + number,
        Stream.concat(Stream.of(quoted(name), members.size()), members.stream()));
  }

  /** Empty if there is no parameter. */
  Bytes toBytes() {
    if (params.isEmpty()) {
      return Bytes.EMPTY;
    }
    StringBuilder all =
        new StringBuilder(
            "$ The parameters that a device listed. Without this file it is asked again.\n[Device]\n");
    entry(all, "VendCode", Stream.of(identity.vendorId()));
    entry(all, "ProdType", Stream.of(identity.deviceType()));
    entry(all, "ProdCode", Stream.of(identity.productCode()));
    entry(all, "MajRev", Stream.of(identity.majorRevision()));
    entry(all, "MinRev", Stream.of(identity.minorRevision()));
    entry(all, "ProdName", Stream.of(quoted(identity.productName())));
    all.append("[Params]\n").append(params).append("[Groups]\n").append(groups);
    all.append("[" + ListedEds.VALUES + "]\n").append(values);
    return Bytes.copyOf(all.toString().getBytes(US_ASCII));
  }

  private static void entry(StringBuilder section, String keyword, Stream<?> fields) {
    section.append(fields.map(String::valueOf).collect(joining(",", keyword + " = ", ";\n")));
  }

  /** Only a string's limits are numbers: they are lengths. */
  private static String number(@Nullable WireType type, Bytes value, boolean isLimit) {
    if (type == null
        || value.isEmpty()
        || (type.isString() ? !isLimit || value.size() > 2 : value.size() != type.bytes())) {
      return "";
    }
    long bits = value.bits(0, 8 * value.size());
    if (type != WireType.REAL && type != WireType.LREAL) {
      return "0x" + Long.toHexString(bits);
    }
    String real =
        type == WireType.REAL
            ? Float.toString(Float.intBitsToFloat((int) bits))
            : Double.toString(Double.longBitsToDouble(bits));
    return Double.isFinite(Double.parseDouble(real)) ? real : "";
  }

  /** Whatever a device sends stays within its string. */
  private static String quoted(String text) {
    return text.chars()
        .mapToObj(
            each ->
                each < 0x80 && (Character.isLetterOrDigit(each) || " .-/%()".indexOf(each) >= 0)
                    ? Character.toString(each)
                    : "\\u%04X".formatted(each))
        .collect(joining("", "\"", "\""));
  }
}
