package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.value.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Params whose choices are CIP types, such as INT or REAL: they change the type of other Params,
 * and the file does not say of which. A type of another size shows in the reply's length. For one
 * of the same size nothing would, so Params of the first type are not valid while it is chosen.
 */
final class TypeSelectors {
  private static final int MAX_SELECTORS = 16;

  private record Selector(Param param, Header link, Map<Long, WireType> types) {
    /** The choices under which a value of this type would be misread. */
    List<Value> hiding(@Nullable WireType type) {
      return types.entrySet().stream()
          .filter(
              each ->
                  type != null
                      && types.containsValue(type)
                      && each.getValue() != type
                      && each.getValue().bytes() == type.bytes())
          .<Value>map(each -> Value.of(each.getKey()))
          .toList();
    }

    boolean isBeside(@Nullable Header other) {
      return other != null
          && Objects.equals(link.classId(), other.classId())
          && Objects.equals(link.instance(), other.instance());
    }
  }

  private TypeSelectors() {}

  /** Gives the Params that may be affected their condition. */
  static void apply(
      Map<Keyword, Param> params, Map<Keyword, Header> links, EdsWarnings edsWarnings) {
    List<Selector> selectors = new ArrayList<>();
    for (Param param : params.values()) {
      Header link = links.get(param.keyword());
      Map<Long, WireType> types = typesOf(param);
      if (link != null && types.size() > 1 && selectors.size() < MAX_SELECTORS) {
        selectors.add(new Selector(param, link, types));
        edsWarnings.warn(
            param.entry().offset(),
            param.keyword()
                + " sets the type of other values; they are Bad while it is not the one that the file gives them");
      }
    }
    if (!selectors.isEmpty()) {
      params.replaceAll((keyword, param) -> guarded(param, links.get(keyword), selectors));
    }
  }

  /** The types that some setting exchanges for others. */
  static Set<WireType> switchable(Eds eds) {
    return eds.params().values().stream()
        .map(TypeSelectors::typesOf)
        .filter(types -> types.size() > 1)
        .flatMap(types -> types.values().stream())
        .collect(Collectors.toSet());
  }

  /** A selector in a Param's own instance is taken to be the only one for it. */
  private static Param guarded(Param param, @Nullable Header link, List<Selector> all) {
    List<Selector> beside = all.stream().filter(each -> each.isBeside(link)).toList();
    Expression misread = null;
    for (Selector selector : beside.isEmpty() ? all : beside) {
      Keyword keyword = selector.param().keyword();
      List<Value> hiding = selector.hiding(param.type());
      if (!hiding.isEmpty() && !keyword.equals(param.keyword())) {
        Expression chosen =
            new Expression.OneOf(new Expression.Reference(keyword.toString()), hiding);
        misread = misread == null ? chosen : new Expression.Binary("||", misread, chosen);
      }
    }
    if (misread == null) {
      return param;
    }
    Rules rules =
        Rules.NONE.with(
            Rules.Attribute.VALIDITY, Conditional.of(new Expression.Unary("!", misread)));
    return new Param(
        param.keyword(),
        param.entry(),
        param.descriptor(),
        param.type(),
        param.bytes(),
        param.variable().toBuilder().rules(rules).build());
  }

  /** The choices whose value is the code of a type, and whose text names it. */
  private static Map<Long, WireType> typesOf(Param param) {
    Enumeration choices = param.variable().enumeration();
    Map<Long, WireType> types = new LinkedHashMap<>();
    for (Enumeration.Entry choice :
        choices == null ? List.<Enumeration.Entry>of() : choices.entries()) {
      WireType.ofCode((int) choice.value())
          .filter(type -> choice.label().text().toUpperCase(Locale.ROOT).contains(type.name()))
          .ifPresent(type -> types.put(choice.value(), type));
    }
    return types;
  }
}
