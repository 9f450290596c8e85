package io.nameplate.packages.eds;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Selection;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.model.Variable.Trait;
import io.nameplate.edd.value.DataType;
import io.nameplate.packages.eds.VariantMembers.Placed;
import io.nameplate.packages.input.FileLimits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/**
 * The variables for what the variants in a file's blocks select, and the selectors that they need.
 */
final class SelectedVariables {
  private final Eds eds;
  private final LayoutCandidates candidates;

  private final Predicate<Keyword> located;
  private final Map<AssemblyLayout, Followed> followed = new HashMap<>();
  private final Map<Keyword, Map<AssemblyLayout, List<Placed>>> byParam = new HashMap<>();
  private final Set<Keyword> selectorParams = new HashSet<>();

  /** The variable that has the bytes of each assembly. */
  private final Map<Keyword, String> assemblies = new HashMap<>();

  private record Followed(
      VariantMembers found, Set<String> selectors, List<Selection.Member> members) {}

  /** {@code located} says whether a Param has a place that no variant gives. */
  SelectedVariables(
      Eds eds,
      LayoutCandidates candidates,
      List<AssemblyLayout> blocks,
      Predicate<Keyword> located,
      BiFunction<AssemblyLayout, Assembly, ExpandedAssembly> expand,
      EdsWarnings edsWarnings) {
    this.eds = eds;
    this.candidates = candidates;

    this.located = located;
    Set<Keyword> varying = varying(eds);
    for (AssemblyLayout block : varying.isEmpty() ? List.<AssemblyLayout>of() : blocks) {
      namesIn(block).forEach(assemblies::putIfAbsent);
    }
    int steps = 0;
    for (AssemblyLayout block : blocks) {
      if (!varying.contains(block.assembly().keyword())) {
        continue;
      }
      Set<String> selectors = new HashSet<>();
      Map<Keyword, String> own = namesIn(block);
      Map<Keyword, Optional<Expression>> known = new HashMap<>();
      VariantMembers found =
          new VariantMembers(
              eds,
              block.assembly(),
              varying,
              part -> expand.apply(block, part),
              variant ->
                  known
                      .computeIfAbsent(variant.keyword(), key -> selector(own, variant))
                      .orElse(null),
              edsWarnings);
      steps += found.steps();
      if (steps > FileLimits.VARIANT_MEMBERS) {
        edsWarnings.warn(
            block.assembly().offset(),
            "the variants expand to more than the limit of "
                + FileLimits.VARIANT_MEMBERS
                + " members; from "
                + block.name()
                + " on they are not followed");
        return;
      }
      known
          .values()
          .forEach(selector -> selector.ifPresent(each -> each.references(selectors::add)));
      followed.put(block, new Followed(found, selectors, new ArrayList<>()));
      for (Placed each : found.placed()) {
        byParam
            .computeIfAbsent(each.param().keyword(), key -> new LinkedHashMap<>())
            .computeIfAbsent(block, key -> new ArrayList<>())
            .add(each);
      }
    }
  }

  /** Whether a variant can give a Param its place. One that selects needs a place of its own. */
  boolean holds(Keyword param) {
    return byParam.containsKey(param) && !selectorParams.contains(param);
  }

  /** Serves a Param that it {@link #holds} from the blocks with the lowest rank. */
  Variable serve(Param param, ToIntFunction<AssemblyLayout> rank, EdsGroups groups) {
    Map<AssemblyLayout, List<Placed>> all = requireNonNull(byParam.get(param.keyword()));
    int best = all.keySet().stream().mapToInt(rank).min().orElseThrow();
    List<AssemblyLayout> chosen =
        all.keySet().stream().filter(block -> rank.applyAsInt(block) == best).toList();
    String name = param.keyword().toString();
    chosen.forEach(
        block -> requireNonNull(all.get(block)).forEach(each -> show(block, name, each)));
    groups.inAssembly(param, requireNonNull(all.get(chosen.get(0))).get(0).parent());
    return variable(chosen.get(0), name, param);
  }

  /** A block's own variables, and after them a component for each member that is selected. */
  List<Variable> withComponents(AssemblyLayout block, List<Variable> own) {
    Followed variants = followed.get(block);
    if (variants == null) {
      return own;
    }
    List<Variable> variables = new ArrayList<>(own);
    if (variants.found().placed().stream().anyMatch(each -> each.param().isSecret())) {
      // A secret with no fixed place cannot be blanked out of the bytes.
      variables.replaceAll(
          each ->
              each.type().kind() == DataType.Kind.OCTET
                  ? each.toBuilder().trait(Trait.SECRET, true).trait(Trait.WRITABLE, false).build()
                  : each);
    }
    Set<String> names =
        own.stream().map(Variable::name).collect(Collectors.toCollection(HashSet::new));
    Map<String, Integer> counts = new HashMap<>();
    for (Placed each : variants.found().placed()) {
      String plain = block.name() + "/" + each.name();
      String name = plain;
      while (!names.add(name)) {
        name = plain + "_" + (counts.merge(plain, 1, Integer::sum) + 1);
      }
      show(block, name, each);
      variables.add(variable(block, name, each.param()));
    }
    return variables;
  }

  /** All that has been served from a block. */
  Selection of(AssemblyLayout block) {
    Followed variants = followed.get(block);
    return variants == null
        ? Selection.NONE
        : new Selection(variants.members(), variants.found().bits(), variants.selectors());
  }

  private void show(AssemblyLayout block, String name, Placed place) {
    requireNonNull(followed.get(block))
        .members()
        .add(new Selection.Member(name, place.when(), place.bit(), place.encoding()));
  }

  /** Read-only, since the selector could change between the look at it and the write. */
  private Variable variable(AssemblyLayout block, String name, Param param) {
    return new BlockVariables(block, candidates)
        .asMember(param.variable().toBuilder().name(name), param)
        .trait(Trait.WRITABLE, false)
        .build();
  }

  /** The block's own copy of a selector goes first, since it comes in the same reply. */
  private Optional<Expression> selector(Map<Keyword, String> own, EdsVariant variant) {
    EdsVariant.Selector selector = variant.selector();
    if (selector == null) {
      return Optional.empty();
    }
    Keyword source = selector.source();
    Param param = eds.params().get(source);
    if (param == null) {
      return Optional.ofNullable(own.getOrDefault(source, assemblies.get(source)))
          .filter(name -> selector.bits() > 0 && eds.assemblies().containsKey(source))
          .map(name -> bitsOfBytes(new Expression.Reference(name), selector));
    }
    DataType type = param.variable().type();
    if (!(type.isInteger() || type.equals(DataType.BOOLEAN))
        || selector.firstBit() + selector.bits() > 8 * param.bytes()) {
      return Optional.empty();
    }
    Optional<String> name = Optional.ofNullable(own.get(source));
    if (name.isEmpty() && located.test(source)) {
      selectorParams.add(source);
      name = Optional.of(source.toString());
    }
    return name.<Expression>map(Expression.Reference::new)
        .map(
            whole ->
                selector.bits() == 0
                    ? whole
                    : VariantMembers.bitsOf(whole, selector.firstBit(), selector.bits()));
  }

  /** Bytes beside a secret are blanked where it lies, so they select nothing. */
  private Map<Keyword, String> namesIn(AssemblyLayout block) {
    Map<Keyword, String> names = block.components();
    names.put(block.assembly().keyword(), block.name());
    if (block.holdsSecret()) {
      names.keySet().retainAll(eds.params().keySet());
    }
    return names;
  }

  private static Expression bitsOfBytes(Expression bytes, EdsVariant.Selector selector) {
    int first = selector.firstBit() / 8;
    Expression number = Expression.of(0);
    for (int i = first; 8 * i < selector.firstBit() + selector.bits(); i++) {
      Expression next = new Expression.Element(bytes, Expression.of(i));
      number =
          new Expression.Binary(
              "|", number, new Expression.Binary("<<", next, Expression.of(8L * (i - first))));
    }
    return VariantMembers.bitsOf(number, selector.firstBit() % 8, selector.bits());
  }

  /** The variants, and the assemblies that hold one at any depth. */
  private static Set<Keyword> varying(Eds eds) {
    Set<Keyword> found = new HashSet<>(eds.variants().keySet());
    if (found.isEmpty()) {
      return found;
    }
    Map<Keyword, Set<Keyword>> holders = new HashMap<>();
    for (Keyword assembly : eds.assemblies().keySet()) {
      eds.referencesOf(assembly)
          .forEach(member -> holders.computeIfAbsent(member, key -> new HashSet<>()).add(assembly));
    }
    for (Deque<Keyword> open = new ArrayDeque<>(found); !open.isEmpty(); ) {
      for (Keyword holder : holders.getOrDefault(open.pop(), Set.of())) {
        if (found.add(holder)) {
          open.push(holder);
        }
      }
    }
    return found;
  }
}
