package io.nameplate.edd.model;

import io.nameplate.edd.layout.Encoding;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The members of a block that other values select or move, as the variants of an EDS do. They are
 * not in the block's layout, and are only read.
 *
 * @param bits the length that the reply must have, unless the block's own says enough
 * @param selectors the variables of all the expressions; none of them is a member
 */
public record Selection(List<Member> members, @Nullable Expression bits, Set<String> selectors) {
  public static final Selection NONE = new Selection(List.of(), null, Set.of());

  /** A variable lies at {@code bit} while {@code when} holds. It may have several of these. */
  public record Member(String variable, Expression when, Expression bit, Encoding encoding) {}

  public Selection {
    members = List.copyOf(members);
    selectors = Set.copyOf(selectors);
  }

  /** Without the members that get no name, and with none if a selector does not keep its own. */
  public Selection renamed(Function<String, @Nullable String> names) {
    if (!selectors.stream().allMatch(name -> name.equals(names.apply(name)))) {
      return NONE;
    }
    List<Member> kept = new ArrayList<>();
    for (Member member : members) {
      String name = names.apply(member.variable());
      if (name != null) {
        kept.add(new Member(name, member.when(), member.bit(), member.encoding()));
      }
    }
    return new Selection(kept, bits, selectors);
  }
}
