package io.nameplate.packages.fdt;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.Variable;
import io.nameplate.packages.eds.Assembly;
import io.nameplate.packages.eds.ByteSize;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.eds.EdsConnection;
import io.nameplate.packages.eds.Keyword;
import io.nameplate.packages.eds.Param;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes channels of the blocks that an EDS compiles to, so that they say just what is served. */
final class ChannelView {
  private final Eds eds;
  private final Map<String, Variable> variables = new HashMap<>();
  private final Set<String> parents = new HashSet<>();
  private final Map<Header, EdsConnection.Role> roles = new HashMap<>();
  private final Map<String, Channel> channels = new LinkedHashMap<>();
  private final Map<Carried, Channel> carried = new HashMap<>();
  private final List<FdtView.Definition> definitions = new ArrayList<>();

  private record Carried(String connection, @Nullable Header at) {}

  ChannelView(Eds eds, DeviceDescription model) {
    this.eds = eds;
    for (Variable variable : model.variables()) {
      variables.put(variable.name(), variable);
      Optional.ofNullable(variable.parent()).ifPresent(parents::add);
    }
    eds.params()
        .forEach(
            (keyword, param) ->
                definitions.add(
                    new FdtView.Definition(param.variable(), eds.links().get(keyword))));
    eds.connections().stream()
        .flatMap(each -> each.points().stream())
        .filter(point -> point.at() != null)
        .forEach(point -> roles.putIfAbsent(point.at(), point.role()));
    for (Command command : model.commands()) {
      Command.Block block = command.block();
      // An AssemN in another class is a structured attribute, unless a connection carries it.
      if (block != null && (Assembly.holds(Header.of(command)) || !block.connections().isEmpty())) {
        command.reply().fields().stream()
            .filter(ChannelView::isWholeBlock)
            .findFirst()
            .ifPresent(whole -> add(command, block, variable(whole)));
      }
    }
  }

  List<Channel> all() {
    return List.copyOf(channels.values());
  }

  List<FdtView.Definition> definitions() {
    return definitions;
  }

  /** The channel that a connection carries at an address, else the one that its format names. */
  @Nullable Channel find(Keyword connection, @Nullable Header at, @Nullable Keyword format) {
    Channel exact = carried.get(new Carried(connection.toString(), at));
    return exact != null || format == null ? exact : channels.get(format.toString());
  }

  /** A component is named by its keyword, to which a repeat adds its offset. */
  static Optional<Param> paramOf(Eds eds, Variable component) {
    return Keyword.parse(component.name().replaceAll(".*/|_\\d+$", "")).map(eds.params()::get);
  }

  private static boolean isWholeBlock(Layout.Field field) {
    return field.encoding().equals(new Encoding.Raw(null))
        && !field.variable().contains("/")
        && !field.variable().startsWith(Keyword.PARAM);
  }

  private void add(Command command, Command.Block block, Variable whole) {
    Header header = Header.of(command);
    Layout layout = command.reply();
    String semanticId = String.valueOf(header.semanticId());
    List<Channel.Member> members = new ArrayList<>();
    layout.fields().stream()
        .filter(
            field ->
                field.variable().startsWith(whole.name() + "/")
                    && !parents.contains(field.variable()))
        .forEach(field -> members.add(member(field, semanticId, 8 * block.maxBytes())));
    layout
        .constants()
        .forEach(
            each ->
                members.add(
                    new Channel.Member(
                        "",
                        "",
                        "",
                        position(each.at()),
                        each.bits(),
                        "",
                        1.0,
                        0.0,
                        "",
                        semanticId,
                        each.value())));
    members.sort(
        Comparator.comparing(member -> requireNonNullElse(member.position(), Integer.MAX_VALUE)));
    EdsConnection.Role role = roles.get(header);
    Channel channel =
        new Channel(
            whole.name(),
            whole.label().text(),
            role == null ? Channel.Use.NONE : Channel.Use.valueOf(role.name()),
            header.path().toString(),
            semanticId,
            new CipConnection.Setting(
                layout.end().anchor() == 0 ? layout.end().bit() / 8 : block.minBytes(),
                (long) block.minBytes(),
                block.maxBytes() < ByteSize.OPEN ? Long.valueOf(block.maxBytes()) : null,
                null),
            whole.is(Variable.Trait.WRITABLE),
            block.access() != Command.Block.Access.GUESSED,
            members);
    channels.put(channel.id(), channel);
    block
        .connections()
        .forEach(connection -> carried.putIfAbsent(new Carried(connection, header), channel));
  }

  private Channel.Member member(Layout.Field field, String ofAssembly, int mostBits) {
    Variable variable = variable(field);
    Encoding encoding = field.encoding();
    WireType type =
        encoding instanceof Encoding.Scalar scalar
            ? scalar.type()
            : encoding instanceof Encoding.Counted counted ? counted.type() : null;
    Param param = paramOf(eds, variable).filter(each -> each.type() == type).orElse(null);
    Header link = param == null ? null : eds.links().get(param.keyword());
    if (param == null) {
      definitions.add(new FdtView.Definition(variable, null));
    }
    Scaling scaling = requireNonNullElse(variable.scaling(), Scaling.factor(BigDecimal.ONE));
    boolean fixed = scaling.links().isEmpty() && scaling.divisor().constant().signum() != 0;
    return new Channel.Member(
        variable.name(),
        variable.label().text(),
        param == null ? variable.name() : param.keyword().toString(),
        position(field.at()),
        bits(field, mostBits),
        type == null ? "" : type.name(),
        fixed ? factor(scaling) : null,
        fixed ? scaling.offset().constant().doubleValue() : null,
        variable.unit(),
        link == null ? ofAssembly : String.valueOf(link.semanticId()),
        null);
  }

  private static double factor(Scaling scaling) {
    return scaling
        .multiplier()
        .constant()
        .multiply(scaling.base().constant())
        .divide(scaling.divisor().constant(), MathContext.DECIMAL64)
        .scaleByPowerOfTen(-scaling.places())
        .doubleValue();
  }

  private static @Nullable Integer position(Position at) {
    return at.anchor() == 0 ? at.bit() : null;
  }

  /** Undescribed bytes end with their assembly, whatever size the file gives them. */
  private static @Nullable Integer bits(Layout.Field field, int mostBits) {
    Position end = new Layout.Builder().pass(field.encoding()).here();
    if (field.encoding() instanceof Encoding.Raw raw) {
      return raw.end() != null && end.anchor() == field.at().anchor()
          ? Math.min(end.bit(), mostBits) - field.at().bit()
          : null;
    }
    return position(end);
  }

  private Variable variable(Layout.Field field) {
    return requireNonNull(variables.get(field.variable()));
  }
}
