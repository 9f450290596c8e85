package io.nameplate.packages.eds;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.layout.WireType;
import io.nameplate.packages.input.FileLimits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The members of one assembly with the nested ones written out, each at its position. */
final class ExpandedAssembly {
  /**
   * A Param, a piece of one, or a nested block.
   *
   * @param path the component's name below the outermost assembly, from a slash on
   * @param param null for a block
   * @param firstBit present for a piece
   * @param parent the assembly that lists it
   */
  record Member(
      String path,
      String label,
      @Nullable Param param,
      @Nullable Integer firstBit,
      Position at,
      Encoding encoding,
      Assembly parent) {}

  /** How the members' sizes are read. */
  enum Reading {
    AS_WRITTEN,
    /** Strings with no size take the room of their longest value. */
    FULL_STRINGS,
    /** A BOOL with no size takes a byte, not a bit. */
    BYTE_FLAGS,
    /** The file gives bytes where bits belong. */
    IN_BYTES
  }

  /** What is left of the members that one file may expand to, and what need be found only once. */
  static final class Allowance {
    private final Map<Keyword, Integer> commonSizes = new HashMap<>();
    private int left = FileLimits.MEMBERS;
  }

  private final Eds eds;
  private final EdsWarnings edsWarnings;
  private final Allowance allowance;
  private final Reading reading;
  private final Assembly root;
  private final boolean followsPointers;
  private final Deque<Keyword> nesting = new ArrayDeque<>();
  private final List<Member> members = new ArrayList<>();
  private final List<Layout.Constant> constants = new ArrayList<>();
  private final List<Layout.Stretch> stretches = new ArrayList<>();
  private Position here = Position.START;

  /** The bits so far if every string is empty, and the bytes that full strings would add. */
  private int leastBits;

  private int stringRoom;
  private boolean lost;

  /** With {@code followsPointers}, an indirect Param stands for whichever Param its value names. */
  ExpandedAssembly(
      Eds eds,
      Assembly root,
      boolean followsPointers,
      Reading reading,
      Allowance allowance,
      EdsWarnings edsWarnings) {
    this.eds = eds;
    this.root = root;
    this.followsPointers = followsPointers && !root.direct();
    this.reading = reading;
    this.allowance = allowance;
    this.edsWarnings = edsWarnings;
    expand(root, "");
  }

  /** The members that lie wholly within a length, as far as that can be told. */
  List<Member> within(int bytes) {
    return members.stream().filter(member -> !exceeds(member, new Position(0, 8 * bytes))).toList();
  }

  Layout layout(List<Layout.Field> fields, int usualBytes) {
    Position end = stretches.isEmpty() ? new Position(0, 8 * usualBytes) : here;
    List<Layout.Constant> inside =
        constants.stream()
            .filter(
                each ->
                    each.at().anchor() != end.anchor()
                        || each.at().bit() + each.bits() <= end.bit())
            .toList();
    return new Layout(fields, inside, stretches, end);
  }

  /** The size that the members add up to. */
  ByteSize size() {
    int bytes = (leastBits + 7) / 8;
    return new ByteSize(bytes, lost ? ByteSize.OPEN : bytes + stringRoom, bytes);
  }

  int bits() {
    return leastBits;
  }

  boolean hasStrings() {
    return !stretches.isEmpty();
  }

  private void expand(Assembly assembly, String prefix) {
    if (nesting.size() == FileLimits.ASSEMBLY_DEPTH) {
      throw edsWarnings.refuse(
          root.offset(),
          root.keyword()
              + " nests assemblies deeper than the limit of "
              + FileLimits.ASSEMBLY_DEPTH);
    }
    nesting.push(assembly.keyword());
    int start = leastBits;
    Set<String> names = new HashSet<>();
    boolean afterFlag = false;
    for (Assembly.Member member : assembly.members()) {
      if (lost) {
        break;
      }
      if (--allowance.left < 0) {
        throw edsWarnings.refuse(
            root.offset(),
            "the assemblies expand to more than the limit of " + FileLimits.MEMBERS + " members");
      }
      Keyword reference = member.reference();
      Param param = eds.params().get(reference);
      boolean flag = member.bits() == null && param != null && param.type() == WireType.BOOL;
      if (afterFlag && member.bits() == null && param != null && !flag) {
        skip(-here.bit() & 7); // in a structure of plain types, a BOOL has a byte
      }
      afterFlag = flag;
      String name = String.valueOf(reference);
      if (!names.add(name)) {
        name += "_" + (leastBits - start);
      }
      if (name.equals(String.valueOf(reference)) || reference == null || names.add(name)) {
        place(assembly, member, prefix + "/" + name);
      } else {
        place(assembly, new Assembly.Member(member.bits(), null, null, null), "");
      }
    }
    nesting.pop();
  }

  private void place(Assembly parent, Assembly.Member member, String path) {
    Integer bits = member.bits();
    if (bits != null) {
      bits = (int) Math.min(reading == Reading.IN_BYTES ? 8L * bits : bits, 8L * ByteSize.OPEN);
    }
    Keyword reference = member.reference();
    Param param = eds.params().get(reference);
    Assembly nested = eds.assemblies().get(reference);
    if (bits != null && bits == 0) {
      return;
    } else if (param != null
        && param.is(Param.Flag.INDIRECT)
        && followsPointers
        && !parent.direct()) {
      standIn(parent, param, bits, path);
      return;
    } else if (param != null && (bits != null || param.type() != null || param.bytes() > 0)) {
      param(parent, param, bits, member.firstBit(), path);
      return;
    } else if (nested != null && member.firstBit() == null && !nesting.contains(nested.keyword())) {
      nested(parent, nested, bits, path);
      return;
    } else if (eds.variants().containsKey(reference)) {
      variant(parent, bits, path);
      return;
    } else if (bits == null) {
      lose(parent, "has a member of unknown size");
      return;
    }
    Long constant = member.constant();
    if (constant != null && bits <= Long.SIZE) {
      constants.add(new Layout.Constant(here, bits, constant));
    } else if (reference != null && nesting.contains(reference)) {
      edsWarnings.warn(
          parent.offset(), reference + " contains itself; that member is left undescribed");
    } else if (reference != null) {
      edsWarnings.warn(
          parent.offset(),
          parent.keyword()
              + " holds "
              + reference
              + ", which is missing or cannot be resolved, and is served as bytes");
      members.add(
          new Member(path, "", null, null, here, new Encoding.Raw(here.plus(bits)), parent));
    }
    skip(bits);
  }

  private void param(
      Assembly parent,
      Param param,
      @Nullable Integer stated,
      @Nullable Integer firstBit,
      String path) {
    WireType type = param.type();
    int bits =
        stated != null
            ? stated
            : (type == WireType.BOOL && reading != Reading.BYTE_FLAGS) || firstBit != null
                ? 1
                : 8 * param.bytes();
    if (bits == 0
        && reading == Reading.FULL_STRINGS
        && param.size().max() <= FileLimits.ASSEMBLY_BYTES) {
      bits = 8 * param.size().max();
    }
    Encoding encoding;
    if (type == null && param.bytes() > 0) {
      encoding = new Encoding.Raw(here.plus(Math.min(bits, 8 * param.bytes())));
    } else if (type == null || (param.isCounted() && bits > 0 && bits < 8 * param.size().min())) {
      encoding = new Encoding.Raw(here.plus(bits));
    } else if (param.isCounted()) {
      encoding = new Encoding.Counted(type, bits / 8);
    } else {
      int room =
          type == WireType.BOOL ? Long.SIZE : 8 * type.bytes() - requireNonNullElse(firstBit, 0);
      encoding = new Encoding.Scalar(type, Math.min(bits, room), 0);
    }
    boolean usable =
        (type == null || !(encoding instanceof Encoding.Raw))
            && (firstBit == null
                || (param.variable().type().isInteger() && firstBit < 8 * param.bytes())
                || (type == WireType.BOOL && firstBit == 0));
    if (usable) {
      members.add(
          new Member(
              path, "", param, type == WireType.BOOL ? null : firstBit, here, encoding, parent));
    } else {
      edsWarnings.warn(
          parent.offset(),
          parent.keyword()
              + " holds a part of "
              + param.keyword()
              + " that is no value, and is left undescribed");
    }
    if (bits > 0 || type == null) {
      skip(bits);
    } else {
      stretches.add(new Layout.Stretch(here, type));
      skip(8 * param.size().min());
      here = new Position(stretches.size(), 0);
      // One more for the byte that pads a string to a whole word.
      stringRoom =
          Math.min(ByteSize.OPEN, stringRoom + param.size().max() - param.size().min() + 1);
    }
  }

  /** The type of what it holds depends on a setting, so the member is served as bytes. */
  private void standIn(Assembly parent, Param pointer, @Nullable Integer stated, String path) {
    int bits = stated != null ? stated : 8 * commonSize(pointer);
    if (bits == 0) {
      lose(parent, "holds " + pointer.keyword() + ", which selects values of different sizes");
      return;
    }
    members.add(
        new Member(
            path,
            pointer.variable().label().text(),
            null,
            null,
            here,
            new Encoding.Raw(here.plus(bits)),
            parent));
    skip(bits);
  }

  /** What it holds, and what follows one with no size, is for {@link VariantMembers} to place. */
  private void variant(Assembly parent, @Nullable Integer bits, String path) {
    if (bits == null) {
      lost = true;
    } else {
      members.add(
          new Member(path, "", null, null, here, new Encoding.Raw(here.plus(bits)), parent));
      skip(bits);
    }
  }

  /** The bytes of every Param that an indirect one offers, or 0 where they differ. */
  private int commonSize(Param pointer) {
    return allowance.commonSizes.computeIfAbsent(
        pointer.keyword(),
        key -> {
          List<Integer> sizes =
              Stream.ofNullable(pointer.variable().enumeration())
                  .flatMap(choices -> choices.entries().stream())
                  .map(choice -> eds.params().get(Keyword.param((int) choice.value())))
                  .map(
                      target ->
                          target == null || target.type() == WireType.BOOL ? 0 : target.bytes())
                  .distinct()
                  .toList();
          return sizes.size() == 1 ? sizes.get(0) : 0;
        });
  }

  private void lose(Assembly parent, String cause) {
    edsWarnings.warn(
        parent.offset(),
        parent.keyword() + " " + cause + "; the members after it have no location");
    lost = true;
  }

  private void nested(Assembly parent, Assembly nested, @Nullable Integer stated, String path) {
    ByteSize size = nested.size();
    Integer bits =
        stated != null
            ? stated
            : size != null && size.isFixed() ? Integer.valueOf(8 * size.min()) : null;
    Position start = here;
    int startBits = leastBits;
    int startRoom = stringRoom;
    int first = members.size();
    int firstConstant = constants.size();
    expand(nested, path);
    if (bits != null) {
      // A member is cut or filled to its stated size.
      Position end = start.plus(bits);
      members.subList(first, members.size()).removeIf(member -> exceeds(member, end));
      constants
          .subList(firstConstant, constants.size())
          .removeIf(
              each ->
                  each.at().anchor() == end.anchor() && each.at().bit() + each.bits() > end.bit());
      here = start;
      leastBits = startBits;
      stringRoom = startRoom;
      lost = false;
      skip(bits);
    } else if (size != null) {
      lose(parent, "holds " + nested.keyword() + ", whose size varies");
    }
    members.add(
        first,
        new Member(
            path, nested.name(), null, null, start, new Encoding.Raw(lost ? null : here), parent));
  }

  /** A block is kept while it starts inside, since its members that fit need their parent. */
  private static boolean exceeds(Member member, Position end) {
    int bits = member.encoding() instanceof Encoding.Scalar scalar ? scalar.bits() : 1;
    return member.at().anchor() == end.anchor() && member.at().bit() + bits > end.bit();
  }

  private void skip(int bits) {
    here = here.plus(bits);
    leastBits += bits;
    if (leastBits > 8 * FileLimits.ASSEMBLY_BYTES) {
      throw edsWarnings.refuse(
          root.offset(),
          root.keyword() + " is larger than the limit of " + FileLimits.ASSEMBLY_BYTES + " bytes");
    }
  }
}
