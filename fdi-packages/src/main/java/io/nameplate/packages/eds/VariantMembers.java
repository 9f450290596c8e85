package io.nameplate.packages.eds;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.packages.input.FileLimits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The Params of one block that its variants select or move, each with its condition and position.
 * The members that always lie at one place are {@link ExpandedAssembly}'s.
 */
final class VariantMembers {
  /**
   * @param name of the component, which need not be unique
   */
  record Placed(
      String name,
      Param param,
      Expression when,
      Expression bit,
      Encoding encoding,
      Assembly parent) {}

  /** A number of bits, of which a part may depend on selectors. */
  private record Bits(int fixed, @Nullable Expression varying) {
    static final Bits UNKNOWN = new Bits(0, new Expression.Choice(Conditional.none()));

    static Bits of(int fixed) {
      return new Bits(fixed, null);
    }

    Bits plus(Bits other) {
      Expression sum =
          varying == null
              ? other.varying
              : other.varying == null
                  ? varying
                  : new Expression.Binary("+", varying, other.varying);
      return isUnknown() || other.isUnknown()
          ? UNKNOWN
          : new Bits(Math.min(fixed + other.fixed, 8 * ByteSize.OPEN), sum);
    }

    boolean isUnknown() {
      return equals(UNKNOWN);
    }

    Expression expression() {
      return varying == null
          ? Expression.of(fixed)
          : new Expression.Binary("+", varying, Expression.of(fixed));
    }
  }

  /** Where a member starts, and the condition under which it is there, unless it always is. */
  private record Context(String prefix, Bits at, @Nullable Expression when) {
    Context after(Bits bits) {
      return new Context(prefix, at.plus(bits), when);
    }

    Context in(Keyword container) {
      return new Context(prefix + container + "_", at, when);
    }

    Context provided(Expression condition) {
      return new Context(
          prefix, at, when == null ? condition : new Expression.Binary("&&", when, condition));
    }
  }

  private final Eds eds;
  private final Assembly root;
  private final Set<Keyword> varying;
  private final Function<Assembly, ExpandedAssembly> expand;
  private final Function<EdsVariant, @Nullable Expression> selectors;
  private final EdsWarnings edsWarnings;
  private final Deque<Keyword> nesting = new ArrayDeque<>();
  private final List<Placed> placed = new ArrayList<>();
  private final Bits size;
  private int parts;
  private int steps;

  /**
   * {@code varying} has the variants and all that holds one. {@code selectors} gives the value of a
   * variant's selector, or null if it cannot be read.
   */
  VariantMembers(
      Eds eds,
      Assembly root,
      Set<Keyword> varying,
      Function<Assembly, ExpandedAssembly> expand,
      Function<EdsVariant, @Nullable Expression> selectors,
      EdsWarnings edsWarnings) {
    this.eds = eds;
    this.root = root;
    this.varying = varying;
    this.expand = expand;
    this.selectors = selectors;
    this.edsWarnings = edsWarnings;
    this.size = members(root, new Context("", Bits.of(0), null));
  }

  List<Placed> placed() {
    return placed;
  }

  /** The block's length, if that follows from the selectors alone. */
  @Nullable Expression bits() {
    ByteSize stated = root.size();
    return size.varying() == null || size.isUnknown() || (stated != null && stated.isFixed())
        ? null
        : size.expression();
  }

  /** How many members and options were looked at. */
  int steps() {
    return steps;
  }

  private Bits members(Assembly assembly, Context start) {
    Bits sum = Bits.of(0);
    List<Assembly.Member> plain = new ArrayList<>();
    for (Assembly.Member member : assembly.members()) {
      if (!varying.contains(member.reference())) {
        plain.add(member);
        continue;
      }
      sum = sum.plus(plain(assembly, plain, start.after(sum), member.bits() == null));
      plain.clear();
      sum = sum.plus(container(assembly, member, start.after(sum)));
    }
    return sum.plus(plain(assembly, plain, start.after(sum), start.when() != null));
  }

  /** Members that hold no variant. {@code open} says that what follows them states no size. */
  private Bits plain(Assembly parent, List<Assembly.Member> members, Context start, boolean open) {
    if (members.isEmpty() || start.at().isUnknown()) {
      return Bits.of(0);
    }
    ExpandedAssembly expansion =
        expand.apply(
            new Assembly(
                parent.keyword(),
                parent.offset(),
                parent.name(),
                null,
                null,
                members,
                parent.direct()));
    boolean moves = start.when() != null || start.at().varying() != null;
    for (ExpandedAssembly.Member member :
        moves ? expansion.within(ByteSize.OPEN) : List.<ExpandedAssembly.Member>of()) {
      Param param = member.param();
      if (param != null
          && member.firstBit() == null
          && member.at().anchor() == 0
          && !(member.encoding() instanceof Encoding.Raw)
          && step()) {
        placed.add(
            new Placed(
                start.prefix() + member.path().substring(1).replace('/', '_'),
                param,
                requireNonNullElse(start.when(), Expression.always()),
                start.at().plus(Bits.of(member.at().bit())).expression(),
                member.encoding(),
                member.parent()));
      }
    }
    // Nothing says whether a BOOL with no size has a bit or a byte before a variant's entry.
    boolean loose =
        open && expansion.bits() % 8 != 0 && members.get(members.size() - 1).bits() == null;
    return loose || !expansion.size().isFixed() ? Bits.UNKNOWN : Bits.of(expansion.bits());
  }

  /** A variant, or an assembly that holds one. */
  private Bits container(Assembly parent, Assembly.Member member, Context start) {
    Keyword keyword = requireNonNull(member.reference());
    Assembly nested = eds.assemblies().get(keyword);
    ByteSize own = nested == null ? null : nested.size();
    Integer stated =
        member.bits() == null && own != null && own.isFixed()
            ? Integer.valueOf(8 * own.min())
            : member.bits();
    int first = placed.size();
    Bits sum = Bits.UNKNOWN;
    if (member.firstBit() == null
        && !start.at().isUnknown()
        && !nesting.contains(keyword)
        && nesting.size() < FileLimits.ASSEMBLY_DEPTH
        && step()) {
      nesting.push(keyword);
      sum =
          nested != null
              ? members(nested, start.in(keyword))
              : variant(
                  parent, requireNonNull(eds.variants().get(keyword)), stated, start.in(keyword));
      nesting.pop();
    }
    if (stated == null) {
      return own == null ? sum : Bits.UNKNOWN;
    }
    Bits room = Bits.of(Math.min(stated, 8 * ByteSize.OPEN));
    Expression end = start.at().plus(room).expression();
    placed.subList(first, placed.size()).replaceAll(each -> endingBy(each, end));
    return room;
  }

  /** What a stated size cuts off is not there. */
  private static Placed endingBy(Placed member, Expression end) {
    int bits = Math.max(1, new Layout.Builder().pass(member.encoding()).here().bit());
    Expression inside =
        new Expression.Binary(
            "<=", new Expression.Binary("+", member.bit(), Expression.of(bits)), end);
    return new Placed(
        member.name(),
        member.param(),
        new Expression.Binary("&&", member.when(), inside),
        member.bit(),
        member.encoding(),
        member.parent());
  }

  private Bits variant(
      Assembly parent, EdsVariant variant, @Nullable Integer stated, Context start) {
    Expression selector = selectors.apply(variant);
    parts += variant.parts().size();
    if (selector == null || parts > FileLimits.VARIANT_PARTS) {
      edsWarnings.warn(
          variant.offset(),
          variant.keyword()
              + " is not followed: "
              + (selector == null
                  ? "its selector cannot be read from the device, or its values are no numbers"
                  : root.keyword()
                      + " has more than the limit of "
                      + FileLimits.VARIANT_PARTS
                      + " selections"));
      return Bits.UNKNOWN;
    }
    Integer entryBits = variant.keyword().kind().equals(EdsVariant.BIT_STRING) ? null : stated;
    Bits sum = Bits.of(0);
    for (List<EdsVariant.Option> options : variant.parts()) {
      List<Conditional.Case<Expression>> sizes = new ArrayList<>();
      for (EdsVariant.Option option : options) {
        if (!step()) {
          return Bits.UNKNOWN;
        }
        Expression when = condition(selector, option);
        sizes.add(
            new Conditional.Case<>(
                when,
                entry(parent, option.entry(), entryBits, start.after(sum).provided(when))
                    .expression()));
      }
      sum = sum.plus(new Bits(0, new Expression.Choice(new Conditional<>(sizes))));
    }
    return sum;
  }

  private Bits entry(
      Assembly parent, Assembly.@Nullable Member entry, @Nullable Integer bits, Context start) {
    if (entry == null) {
      return Bits.of(0);
    }
    Assembly.Member sized =
        new Assembly.Member(bits, entry.reference(), entry.firstBit(), entry.constant());
    return varying.contains(entry.reference())
        ? container(parent, sized, start)
        : plain(parent, List.of(sized), start, true);
  }

  private static Expression condition(Expression selector, EdsVariant.Option option) {
    Integer bit = option.bit();
    return new Expression.Binary(
        "==", bit == null ? selector : bitsOf(selector, bit, 1), Expression.of(option.value()));
  }

  static Expression bitsOf(Expression number, int first, int count) {
    return new Expression.Binary(
        "&",
        new Expression.Binary(">>", number, Expression.of(first)),
        Expression.of((1L << count) - 1));
  }

  private boolean step() {
    return ++steps <= FileLimits.VARIANT_MEMBERS;
  }
}
