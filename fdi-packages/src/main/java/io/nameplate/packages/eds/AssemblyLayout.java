package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Command.Block.Access;
import io.nameplate.edd.model.Selection;
import io.nameplate.packages.eds.EdsConnection.Role;
import io.nameplate.packages.eds.ExpandedAssembly.Member;
import io.nameplate.packages.eds.ExpandedAssembly.Reading;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A claim worked out: its members, the lengths that fit it, and how far it can be trusted. */
final class AssemblyLayout {
  private final LayoutCandidate candidate;
  private final Set<Role> roles;
  private final EdsWarnings edsWarnings;
  private final ExpandedAssembly expansion;
  private final ByteSize size;
  private final List<Member> members;
  private final List<Layout.Field> fields = new ArrayList<>();
  private final boolean holdsSecret;
  private final boolean secondPart;
  private final int statusBytes;
  private Access access;

  AssemblyLayout(
      Eds eds,
      LayoutCandidate candidate,
      Set<Role> roles,
      Function<Reading, ExpandedAssembly> expand,
      EdsWarnings edsWarnings) {
    this.candidate = candidate;
    this.roles = roles;
    this.edsWarnings = edsWarnings;
    this.access =
        candidate.guessed
            ? Access.GUESSED
            : roles.contains(Role.INPUT) ? Access.READ : Access.READ_WRITE;
    this.expansion = bestReading(expand);
    this.size = lengths();
    this.members = expansion.within(size.max());
    this.holdsSecret =
        members.stream().anyMatch(member -> member.param() != null && member.param().isSecret());
    this.statusBytes = has(Role.INPUT) ? RackModules.statusBytes(eds, candidate, size, members) : 0;
    this.secondPart =
        !members.isEmpty()
            && candidate.points.stream()
                .anyMatch(point -> point.role() == Role.CONFIGURATION && point.partial());
    // The first part is the adapter's. Only the reply's length shows that the attribute lacks it.
    if (secondPart && size.isFixed()) {
      doubt(Access.READ, "is the second of two parts of a configuration; it is not written");
    } else if (secondPart) {
      doubt(
          Access.GUESSED,
          "is one of two parts of a configuration; its values are uncertain and are not written");
    }
  }

  String label() {
    return candidate.label();
  }

  String help() {
    return candidate.help();
  }

  boolean holdsSecret() {
    return holdsSecret;
  }

  /**
   * The names of the components for the Params and nested assemblies that it has once, and whole.
   */
  Map<Keyword, String> components() {
    Map<Keyword, String> names = new HashMap<>();
    Set<Keyword> seen = new HashSet<>();
    for (Member member : members) {
      String path = member.path();
      Keyword.parse(path.substring(path.lastIndexOf('/') + 1).split("_", 2)[0])
          .ifPresent(
              keyword -> {
                if (seen.add(keyword) && member.firstBit() == null) {
                  names.put(keyword, candidate.name + path);
                } else {
                  names.remove(keyword);
                }
              });
    }
    return names;
  }

  String name() {
    return candidate.name;
  }

  Assembly assembly() {
    return candidate.assembly;
  }

  Header header() {
    return candidate.header;
  }

  ByteSize size() {
    return size;
  }

  List<Member> members() {
    return members;
  }

  boolean has(Role role) {
    return roles.contains(role);
  }

  /** Whether its Params are better taken from any other block. */
  boolean isLastResort() {
    return access == Access.GUESSED || secondPart;
  }

  boolean isGuessed() {
    return access == Access.GUESSED;
  }

  /** Whether a controller may own it, as it may any instance of the Assembly object. */
  boolean isOwned() {
    return !has(Role.INPUT) && (Assembly.holds(candidate.header) || !roles.isEmpty());
  }

  boolean isProcessData() {
    return has(Role.INPUT) || has(Role.OUTPUT);
  }

  boolean isConfiguration() {
    return has(Role.CONFIGURATION) && !isProcessData();
  }

  /** Writing any other member would overwrite a secret with what the device showed for it. */
  boolean allowsWriting(@Nullable Param member) {
    return access == Access.READ_WRITE
        && (member == null
            ? !holdsSecret
            : !member.is(Param.Flag.READ_ONLY) && (!holdsSecret || member.isSecret()));
  }

  /** Whether a Param that is not a member may show the whole block: not a member's secret. */
  boolean allowsWholeView(Param param) {
    return !holdsSecret || param.isSecret();
  }

  /** Makes some of the block's bits a variable, or an element of one. */
  void show(String variable, int element, Position at, Encoding encoding) {
    fields.add(new Layout.Field(variable, element, at, encoding));
  }

  /** A member of a {@code switchable} type may be why a reply has another length. */
  Command command(Selection selection, Set<WireType> switchable) {
    boolean exact =
        secondPart
            || statusBytes > 0
            || members.stream()
                .anyMatch(each -> each.param() != null && switchable.contains(each.param().type()));
    fields.sort(
        Comparator.comparingInt((Layout.Field field) -> field.at().anchor())
            .thenComparingInt(field -> field.at().bit()));
    Command.Block block =
        new Command.Block(
            size.min(),
            size.max(),
            access,
            List.copyOf(candidate.connections),
            exact ? Command.Block.Fit.EXACT : Command.Block.Fit.LOOSE,
            statusBytes,
            selection);
    return Command.read(
        "read_" + candidate.name, candidate.header, expansion.layout(fields, size.usual()), block);
  }

  /** The reading of the members' sizes that agrees with the assembly's own. */
  private ExpandedAssembly bestReading(Function<Reading, ExpandedAssembly> expand) {
    ExpandedAssembly written = expand.apply(Reading.AS_WRITTEN);
    ByteSize stated = candidate.assembly.size();
    if (stated == null || !stated.isFixed() || written.within(ByteSize.OPEN).isEmpty()) {
      return written;
    }
    if (written.hasStrings()) {
      ExpandedAssembly full = expand.apply(Reading.FULL_STRINGS);
      if (!full.hasStrings() && full.size().min() == stated.min()) {
        return full;
      }
    }
    if (written.size().min() <= stated.min() && stated.min() <= written.size().max()) {
      return written;
    }
    ExpandedAssembly wide = expand.apply(Reading.BYTE_FLAGS);
    if (!wide.hasStrings() && wide.bits() == 8 * stated.min()) {
      // The same length could come from padding that the file leaves out.
      doubt(
          Access.GUESSED,
          "fits its size only if each BOOL has a byte; its values are uncertain and are not written");
      return wide;
    }
    long cut = written.within(ByteSize.OPEN).stream().filter(AssemblyLayout::isCut).count();
    if (cut > 0 && written.bits() == stated.min()) {
      doubt(
          Access.GUESSED,
          "seems to give its members' sizes in bytes, not bits; its values are uncertain and are not written");
      return expand.apply(Reading.IN_BYTES);
    }
    // Members that are all cut short and leave the block half empty are not where the file says.
    boolean implausible =
        2 * cut > written.within(ByteSize.OPEN).size() && 2 * written.size().min() <= stated.min();
    doubt(
        implausible ? Access.GUESSED : Access.READ,
        "has "
            + stated.min()
            + " bytes, but its members add up to "
            + written.size().min()
            + "; it is not written");
    return written;
  }

  private static boolean isCut(Member member) {
    return member.encoding() instanceof Encoding.Scalar scalar
        && scalar.type() != WireType.BOOL
        && scalar.bits() < 8 * scalar.type().bytes();
  }

  private ByteSize lengths() {
    ByteSize stated = candidate.assembly.size();
    boolean described = !expansion.within(ByteSize.OPEN).isEmpty();
    ByteSize result = stated != null ? stated : described || expansion.bits() > 0 ? summed() : null;
    if (stated != null && expansion.hasStrings()) {
      result = stated.or(expansion.size());
    } else if (stated != null && stated.usual() == 0 && expansion.bits() > 0) {
      result =
          new ByteSize(
              stated.min(),
              stated.max(),
              Math.min(stated.max(), Math.max(stated.min(), expansion.size().min())));
    }
    for (EdsConnection.Point point : candidate.points) {
      ByteSize carried = point.size();
      // A size that the user chooses cuts the block short; a fixed one that differs is a misfit.
      if (carried != null && (!described || (!carried.isFixed() && !point.partial()))) {
        result = result == null ? carried : result.or(carried);
      }
    }
    return result == null ? ByteSize.ANY : result;
  }

  /** With no stated size, a structure may be longer or shorter than the members that are listed. */
  private ByteSize summed() {
    ByteSize sum = expansion.size();
    if (Assembly.holds(candidate.header) || expansion.hasStrings()) {
      return sum;
    }
    List<Member> all = expansion.within(ByteSize.OPEN);
    int run = all.size() - 1;
    while (run > 0
        && all.get(run).param() != null
        && Objects.equals(keywordOf(all.get(run)), keywordOf(all.get(run - 1)))) {
      run--;
    }
    int least = run < all.size() - 1 ? all.get(run).at().bit() / 8 : sum.min(); // a list at the end
    int most =
        expansion.bits() % 8 != 0 ? (sum.max() + 3) / 4 * 4 : sum.max(); // the low bits of a DWORD
    return new ByteSize(least, most, sum.usual());
  }

  private static @Nullable Keyword keywordOf(Member member) {
    return member.param() == null ? null : member.param().keyword();
  }

  private void doubt(Access most, String message) {
    access = access == Access.GUESSED ? access : most;
    edsWarnings.warn(candidate.assembly.offset(), candidate.name + " " + message);
  }
}
