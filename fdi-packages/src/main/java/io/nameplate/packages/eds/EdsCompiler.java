package io.nameplate.packages.eds;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Command.Block.Access;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.model.Variable.Trait;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.eds.EdsConnection.Role;
import io.nameplate.packages.eds.ExpandedAssembly.Member;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives each Param of an EDS its location, and makes the variables and commands that serve it. */
public final class EdsCompiler {
  private static final int WHOLE = Layout.Field.WHOLE;

  /** A description, with all the warnings about its file. */
  public record Result(DeviceDescription description, List<Diagnostic> warnings) {}

  /** The members that stand for one Param in one block: whole ones if there are any. */
  private record Occurrence(AssemblyLayout block, List<Member> members) {
    boolean inPieces() {
      return members.get(0).firstBit() != null;
    }
  }

  private final Eds eds;
  private final EdsWarnings edsWarnings;
  private final LayoutCandidates candidates;
  private final EdsGroups groups;
  private final ExpandedAssembly.Allowance allowance = new ExpandedAssembly.Allowance();
  private final List<AssemblyLayout> blocks = new ArrayList<>();
  private final Map<Header, List<AssemblyLayout>> blocksAt = new HashMap<>();
  private final Map<Keyword, List<Occurrence>> occurrences = new HashMap<>();
  private final Map<Header, List<Param>> linked = new LinkedHashMap<>();
  private final Map<Header, SharedLink> shared = new HashMap<>();
  private final List<Variable> variables = new ArrayList<>();
  private final List<Command> commands = new ArrayList<>();

  private EdsCompiler(Eds eds) {
    this.eds = eds;
    this.edsWarnings = new EdsWarnings(eds.source());
    this.candidates = new LayoutCandidates(eds, edsWarnings);
    this.groups = new EdsGroups(eds, edsWarnings);
  }

  /** Throws {@link RefusedException} for a file that is past a limit. */
  public static Result compile(Eds eds) {
    return new EdsCompiler(eds).run();
  }

  private Result run() {
    for (LayoutCandidate candidate : candidates.all()) {
      addBlock(
          candidate,
          new AssemblyLayout(
              eds,
              candidate,
              candidates.rolesOf(candidate.header),
              reading -> expand(candidate.header, candidate.assembly, reading),
              edsWarnings));
    }
    SelectedVariables selected =
        new SelectedVariables(
            eds,
            candidates,
            blocks,
            keyword -> eds.links().containsKey(keyword) || occurrences.containsKey(keyword),
            (block, part) -> expand(block.header(), part, ExpandedAssembly.Reading.AS_WRITTEN),
            edsWarnings);
    for (Param param : eds.params().values()) {
      Header link = linkOf(param, selected);
      if (link != null) {
        linked.computeIfAbsent(link, key -> new ArrayList<>()).add(param);
      }
    }

    for (Param param : eds.params().values()) {
      variables.add(place(param, selected));
    }
    linked.keySet().stream()
        .filter(shared::containsKey)
        .forEach(link -> commands.addAll(requireNonNull(shared.get(link)).commands()));
    Set<WireType> switchable = TypeSelectors.switchable(eds);
    for (AssemblyLayout block : blocks) {
      variables.addAll(
          selected.withComponents(block, new BlockVariables(block, candidates).show()));
      commands.add(block.command(selected.of(block), switchable));
    }
    Map<String, String> connections = new LinkedHashMap<>();
    eds.connections()
        .forEach(connection -> connections.put(connection.keyword().toString(), connection.name()));
    // A safety device is never written, so its description offers no way to.
    if (eds.device().safety()) {
      variables.replaceAll(variable -> variable.toBuilder().trait(Trait.WRITABLE, false).build());
      commands.removeIf(command -> command.operation() == Command.Operation.WRITE);
    }
    DeviceDescription description =
        new DeviceDescription(
            variables,
            commands,
            groups.build(blocks.stream().map(AssemblyLayout::name).toList()),
            connections);
    return new Result(
        description,
        Stream.concat(eds.warnings().stream(), edsWarnings.warnings().stream())
            .distinct()
            .toList());
  }

  private ExpandedAssembly expand(Header at, Assembly assembly, ExpandedAssembly.Reading reading) {
    Set<Role> roles = candidates.rolesOf(at);
    // A configuration holds the selection itself, and so does the attribute of another object.
    boolean followsPointers =
        roles.isEmpty() ? Assembly.holds(at) : !roles.equals(Set.of(Role.CONFIGURATION));
    return new ExpandedAssembly(eds, assembly, followsPointers, reading, allowance, edsWarnings);
  }

  /** MaxInst may be just the highest number, so a block's hidden member has no instance. */
  private @Nullable Header linkOf(Param param, SelectedVariables selected) {
    boolean internal =
        param.is(Param.Flag.HIDDEN)
            && param.entry().field(ParamReader.LINK_PATH).isEmpty()
            && (selected.holds(param.keyword())
                || occurrences.getOrDefault(param.keyword(), List.of()).stream()
                    .anyMatch(occurrence -> !occurrence.block().isGuessed()));
    return internal ? null : eds.links().get(param.keyword());
  }

  private void addBlock(LayoutCandidate candidate, AssemblyLayout block) {
    if (block.size().max() == 0) {
      return; // a heartbeat
    }
    List<AssemblyLayout> rivals =
        blocksAt.computeIfAbsent(block.header(), header -> new ArrayList<>());
    if (!rivals.isEmpty()
        && (candidate.connections.isEmpty() || block.size().equals(rivals.get(0).size()))) {
      edsWarnings.warn(
          block.assembly().offset(),
          block.name()
              + " lays out the same attribute as "
              + rivals.get(0).name()
              + ", which is served wherever it fits"
              + (candidate.connections.isEmpty()
                  ? ""
                  : " unless the 'connection' setting says otherwise"));
    }
    rivals.add(block);
    blocks.add(block);
    Map<Keyword, List<Member>> byParam = new HashMap<>();
    for (Member member : block.members()) {
      if (member.param() != null) {
        byParam.computeIfAbsent(member.param().keyword(), key -> new ArrayList<>()).add(member);
      }
    }
    byParam.forEach(
        (keyword, members) -> {
          List<Member> whole =
              members.stream().filter(member -> member.firstBit() == null).toList();
          occurrences
              .computeIfAbsent(keyword, key -> new ArrayList<>())
              .add(new Occurrence(block, whole.isEmpty() ? members : whole));
        });
  }

  private Variable place(Param param, SelectedVariables selected) {
    Header link = linkOf(param, selected);
    List<Occurrence> all = occurrences.getOrDefault(param.keyword(), List.of());
    List<Occurrence> atLink =
        all.stream().filter(occurrence -> occurrence.block().header().equals(link)).toList();
    // A Parameter instance is only implied, so a structure that the file spells out goes first.
    boolean implied =
        param.entry().field(ParamReader.LINK_PATH).isEmpty()
            && all.stream().anyMatch(occurrence -> !Assembly.holds(occurrence.block().header()));
    if (!atLink.isEmpty()) {
      return inBlocks(param, atLink);
    }
    if (link != null && !implied) {
      boolean alone = requireNonNull(linked.get(link)).size() == 1;
      List<AssemblyLayout> others = blocksAt.getOrDefault(link, List.of());
      if (alone && others.isEmpty()) {
        all.stream()
            .findFirst()
            .ifPresentOrElse(
                occurrence -> groups.inAssembly(param, occurrence.members().get(0).parent()),
                () -> groups.onItsOwn(param));
        return ownAttribute(
            param, link, all.stream().anyMatch(occurrence -> occurrence.block().has(Role.INPUT)));
      }
      List<Occurrence> covering =
          (alone ? others : List.<AssemblyLayout>of())
              .stream()
                  .filter(
                      block ->
                          param.bytes() >= block.size().min()
                              && param.bytes() <= block.size().max()
                              && !param.isCounted()
                              && block.allowsWholeView(param))
                  .map(
                      block ->
                          new Occurrence(
                              block,
                              List.of(
                                  new Member(
                                      "",
                                      "",
                                      param,
                                      null,
                                      Position.START,
                                      param.encoding(Position.START),
                                      block.assembly()))))
                  .toList();
      if (!covering.isEmpty()) {
        return inBlocks(param, covering);
      }
      if (all.isEmpty() && others.isEmpty()) {

        groups.onItsOwn(param);
        return shared
            .computeIfAbsent(
                link,
                key ->
                    new SharedLink(link, requireNonNull(linked.get(link)), candidates, edsWarnings))
            .serve(param);
      }
      if (all.isEmpty() && !selected.holds(param.keyword())) {
        edsWarnings.warn(
            param.entry().offset(),
            param.keyword()
                + " points at "
                + others.get(0).name()
                + ", which does not list it; it has no location");
      }
    }
    if (all.isEmpty() && selected.holds(param.keyword())) {
      return selected.serve(param, block -> rank(param, block), groups);
    }
    if (all.isEmpty()) {
      groups.withoutPlace(param);
      return param.variable();
    }
    return inBlocks(param, all);
  }

  private Variable ownAttribute(Param param, Header link, boolean alsoInput) {
    String name = param.keyword().toString();
    Set<Role> roles = candidates.rolesOf(link);
    boolean writable = !param.is(Param.Flag.READ_ONLY) && !roles.contains(Role.INPUT);
    boolean output = candidates.isOutput(param.keyword()) || roles.contains(Role.OUTPUT);
    Layout layout =
        new Layout.Builder().append(name, WHOLE, param.encoding(Position.START)).build();
    if (!param.isSecret()) {
      ByteSize size = param.size();
      // A string may be padded to a whole word.
      commands.add(
          Command.read(
              "read_" + name,
              link,
              layout,
              new Command.Block(
                      size.min(), size.max() + (param.isCounted() ? 1 : 0), Access.READ, List.of())
                  .with(
                      param.type() == null || param.isCounted()
                          ? Command.Block.Fit.LOOSE
                          : Command.Block.Fit.PADDED)));
    }
    if (writable) {
      commands.add(Command.write("write_" + name, link, layout));
    }
    return param.variable().toBuilder()
        .semanticId(link.semanticId())
        .trait(Trait.WRITABLE, writable)
        .trait(Trait.OUTPUT, output || Assembly.holds(link))
        .trait(Trait.DYNAMIC, param.is(Param.Flag.MONITOR) || output || (alsoInput && !writable))
        .build();
  }

  /** Serves a Param from the best kind of block that has it; the connection picks among those. */
  private Variable inBlocks(Param param, List<Occurrence> all) {
    int best = all.stream().mapToInt(occurrence -> rank(param, occurrence)).min().orElseThrow();
    List<Occurrence> chosen =
        all.stream().filter(occurrence -> rank(param, occurrence) == best).toList();
    AssemblyLayout first = chosen.get(0).block();
    String name = param.keyword().toString();
    int most =
        chosen.get(0).inPieces()
            ? 1
            : chosen.stream()
                .mapToInt(occurrence -> occurrence.members().size())
                .max()
                .orElseThrow();
    for (Occurrence occurrence : chosen) {
      Set<Integer> pieces = new HashSet<>();
      int element = 0;
      for (Member member : occurrence.members()) {
        Integer firstBit = member.firstBit();
        if (firstBit == null) {
          occurrence
              .block()
              .show(name, most > 1 ? element++ : WHOLE, member.at(), member.encoding());
        } else if (pieces.add(firstBit) && member.encoding() instanceof Encoding.Scalar piece) {
          occurrence
              .block()
              .show(
                  name,
                  WHOLE,
                  member.at(),
                  new Encoding.Scalar(piece.type(), piece.bits(), firstBit));
        }
      }
    }
    groups.inAssembly(param, chosen.get(0).members().get(0).parent());
    Variable.Builder variable =
        new BlockVariables(first, candidates).asMember(param.variable().toBuilder(), param);
    variable.trait(
        Trait.WRITABLE,
        chosen.stream().anyMatch(occurrence -> occurrence.block().allowsWriting(param)));
    if (chosen.stream().anyMatch(occurrence -> occurrence.block().isOwned())) {
      variable.trait(Trait.OUTPUT, true);
    }
    Value initial = param.variable().defaultValue();
    if (most > 1) {
      variable
          .elements(most)
          .defaultValue(
              initial == null
                  ? null
                  : new Value.Array(Collections.nCopies(chosen.get(0).members().size(), initial)));
    }
    return variable.build();
  }

  /** Sure before guessed, whole before pieces, and a setting from where it can be set. */
  private static int rank(Param param, Occurrence occurrence) {
    return rank(param, occurrence.block()) + (occurrence.inPieces() ? 10 : 0);
  }

  private static int rank(Param param, AssemblyLayout block) {
    int role;
    if (!Assembly.holds(block.header())) {
      role = 0;
    } else if (block.has(Role.INPUT)) {
      role = param.is(Param.Flag.READ_ONLY) ? 1 : 4;
    } else {
      role = block.has(Role.OUTPUT) ? 2 : block.has(Role.CONFIGURATION) ? 3 : 5;
    }
    return role + (block.isLastResort() ? 100 : 0);
  }
}
