package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Command.Block.Access;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.model.Variable.Trait;
import io.nameplate.packages.eds.EdsConnection.Role;
import io.nameplate.packages.input.FileLimits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Params with one link path that no assembly lays out. They are its fields, in an order that the
 * file does not give, or one value that is listed for several groups.
 */
final class SharedLink {
  private static final int WHOLE = Layout.Field.WHOLE;

  private final Header link;
  private final List<Param> params;
  private final EdsWarnings edsWarnings;
  private final boolean output;
  private final boolean oneValue;
  private final boolean writable;
  private final Set<Keyword> served = new HashSet<>();

  SharedLink(
      Header link, List<Param> params, LayoutCandidates candidates, EdsWarnings edsWarnings) {
    this.link = link;
    this.params = params;
    this.edsWarnings = edsWarnings;
    Set<Role> roles = candidates.rolesOf(link);
    this.output =
        roles.contains(Role.OUTPUT)
            || Assembly.holds(link)
            || params.stream().anyMatch(each -> candidates.isOutput(each.keyword()));
    this.oneValue = params.stream().allMatch(each -> repeats(each, params.get(0)));
    this.writable =
        oneValue
            && !roles.contains(Role.INPUT)
            && params.stream().anyMatch(each -> !each.is(Param.Flag.READ_ONLY));
  }

  /** Makes one of the Params a variable that is read at the link. */
  Variable serve(Param param) {
    served.add(param.keyword());
    return param.variable().toBuilder()
        .semanticId(link.semanticId())
        .trait(Trait.WRITABLE, writable && !param.is(Param.Flag.READ_ONLY))
        .trait(Trait.OUTPUT, output)
        .build();
  }

  /** Rival layouts: the reply's length decides, also before a write. */
  List<Command> commands() {
    List<Command> commands = new ArrayList<>();
    Param first = params.get(0);
    if (!oneValue) {
      edsWarnings.warn(
          first.entry().offset(),
          first.keyword()
              + " shares its link path with "
              + (params.size() - 1)
              + " more, and no assembly gives their order; their values are uncertain and are not written");
    }
    Layout.Builder inOrder = new Layout.Builder();
    Layout.Builder aliases = new Layout.Builder();
    ByteSize size = ByteSize.exactly(0);
    for (Param param : params) {
      Encoding encoding = param.encoding(inOrder.here());
      if (served.contains(param.keyword())) {
        inOrder.view(new Layout.Field(param.keyword().toString(), WHOLE, inOrder.here(), encoding));
        aliases.view(
            new Layout.Field(
                param.keyword().toString(), WHOLE, Position.START, param.encoding(Position.START)));
      }
      inOrder.pass(encoding);
      size = size.plus(param.size());
      if (size.min() > FileLimits.ASSEMBLY_BYTES) {
        throw edsWarnings.refuse(
            first.entry().offset(),
            "the Params that share this link path are larger than the limit of "
                + FileLimits.ASSEMBLY_BYTES
                + " bytes");
      }
    }
    commands.add(
        Command.read(
            "read_" + first.keyword(),
            link,
            inOrder.build(),
            new Command.Block(size.min(), size.max(), Access.GUESSED, List.of())));
    // A reply of one value's length shows that they are all names for that value.
    if (first.bytes() > 0
        && params.stream().allMatch(param -> param.bytes() == first.bytes() && !param.isSecret())) {
      commands.add(
          Command.read(
              "read_alias_" + first.keyword(),
              link,
              aliases.skip(8 * first.bytes()).build(),
              new Command.Block(
                  first.bytes(),
                  first.bytes(),
                  !oneValue ? Access.GUESSED : writable ? Access.READ_WRITE : Access.READ,
                  List.of())));
    }
    return commands;
  }

  private static boolean repeats(Param param, Param first) {
    Variable one = param.variable();
    Variable other = first.variable();
    return param.bytes() > 0
        && param.bytes() == first.bytes()
        && param.type() == first.type()
        && !param.isSecret()
        && one.label().text().equalsIgnoreCase(other.label().text())
        && one.unit().equals(other.unit())
        && Objects.equals(one.scaling(), other.scaling());
  }
}
