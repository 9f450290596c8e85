package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.packages.eds.EdsConnection.Role;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** What follows from a file's being that of a module behind an adapter. */
public final class RackModules {
  private static final int STATUS_BITS = 32;
  private static final Pattern PROXIED = Pattern.compile("(?i)Proxied(Assem|Connect).*");
  private static final Pattern DISPLAY_ONLY = Pattern.compile("(?i).*Display_Only_Connection\\d+");

  private RackModules() {}

  /** Why an EDS gives no value, or none of a module's data; empty if it gives them. */
  public static Optional<String> whyNoValues(Eds eds, DeviceDescription model) {
    List<Command> reads = model.commands().stream().filter(each -> each.block() != null).toList();
    if (reads.stream().anyMatch(each -> Assembly.holds(Header.of(each)))) {
      return Optional.empty();
    }
    String lack =
        reads.isEmpty()
            ? "the file gives no value to read: "
            : "the file gives no I/O data to read: ";
    if (has(eds, PROXIED)) {
      return Optional.of(
          lack
              + "the module's data is part of its adapter's, and is not reached through this file");
    }
    if (has(eds, DISPLAY_ONLY)) {
      return Optional.of(
          lack
              + "the module's connections are for display only, so its data is not reached through this file");
    }
    return reads.isEmpty()
        ? Optional.of(
            lack
                + "it has no readable Param with a link path, and no assembly with an instance"
                + (isModular(eds)
                    ? "; the data of a rack's modules is not reached through this file"
                    : ""))
        : Optional.empty();
  }

  /**
   * The bytes that an adapter puts before a module's input, or 0. The module itself answers without
   * them. The file must show this, or a reply that is just cut short would be read as moved.
   */
  static int statusBytes(
      Eds eds, LayoutCandidate input, ByteSize size, List<ExpandedAssembly.Member> members) {
    List<Assembly.Member> listed = input.assembly.members();
    if (listed.size() < 2 || !size.isFixed() || !Assembly.holds(input.header)) {
      return 0;
    }
    Assembly last = eds.assemblies().get(listed.get(listed.size() - 1).reference());
    Assembly.Member first = listed.get(0);
    boolean padded = first.reference() == null && Objects.equals(first.bits(), STATUS_BITS);
    int bits = padded ? STATUS_BITS : 0;
    if (last != null
        && !(padded
            && listed.size() > 2
            && givesSize(eds, input.header, size.min() - STATUS_BITS / 8))) {
      bits =
          members.stream()
              .filter(each -> each.path().equals("/" + last.keyword()) && each.at().anchor() == 0)
              .filter(
                  each ->
                      each.encoding().equals(new Encoding.Raw(Position.START.plus(8 * size.min()))))
              .mapToInt(each -> each.at().bit())
              .findFirst()
              .orElse(0);
    }
    boolean isTheInstance =
        last != null
            && isModular(eds)
            && (last.path() != null
                ? input.header.equals(last.path())
                : input.header.equals(Assembly.data(last.keyword().number()))
                    || (padded && listed.size() == 2));
    return bits % 8 == 0
            && bits / 8 < size.min()
            && (isTheInstance || givesSize(eds, input.header, size.min() - bits / 8))
        ? bits / 8
        : 0;
  }

  /** Whether {@code [IO_Info]}, which is about the module alone, has an input of this size. */
  private static boolean givesSize(Eds eds, Header at, int bytes) {
    return eds.connections().stream()
        .filter(EdsConnection::isIoInfo)
        .flatMap(each -> each.points().stream())
        .anyMatch(
            point ->
                point.role() == Role.INPUT
                    && at.equals(point.at())
                    && ByteSize.exactly(bytes).equals(point.size()));
  }

  private static boolean isModular(Eds eds) {
    return eds.file().sections().stream().anyMatch(each -> each.name().equalsIgnoreCase("Modular"));
  }

  private static boolean has(Eds eds, Pattern keyword) {
    return eds.file().sections().stream()
        .flatMap(section -> section.entries().stream())
        .anyMatch(entry -> keyword.matcher(entry.keyword()).matches());
  }
}
