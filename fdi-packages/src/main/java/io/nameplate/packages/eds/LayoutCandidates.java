package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import io.nameplate.packages.eds.EdsConnection.Point;
import io.nameplate.packages.eds.EdsConnection.Role;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the attributes that the assemblies of an EDS lay out, and what each is used for. */
final class LayoutCandidates {
  private static final Pattern OUTPUT_NAME = Pattern.compile("(?i)output|consum|command");

  private record Key(Keyword assembly, Header header) {}

  private final Eds eds;
  private final EdsWarnings edsWarnings;
  private final Map<Key, LayoutCandidate> candidates = new LinkedHashMap<>();
  private final Map<Header, List<LayoutCandidate>> byHeader = new HashMap<>();
  private final Map<Header, Set<Role>> roles = new HashMap<>();
  private final Set<String> names = new HashSet<>();
  private final Set<Keyword> referenced = new HashSet<>();
  private final Set<Keyword> outputs = new HashSet<>();

  LayoutCandidates(Eds eds, EdsWarnings edsWarnings) {
    this.eds = eds;
    this.edsWarnings = edsWarnings;
    Set<Key> confirmed = new HashSet<>();
    eachPoint(
        (connection, point) -> {
          if (point.format() != null && point.at() != null) {
            confirmed.add(new Key(point.format(), point.at()));
          }
        });
    eachPoint((connection, point) -> claimFormat(connection, point, confirmed));
    for (Assembly assembly : eds.assemblies().values()) {
      if (assembly.path() != null) {
        candidate(assembly, assembly.path());
      }
      eds.referencesOf(assembly.keyword()).forEach(referenced::add);
    }
    eds.variants().keySet().stream().flatMap(eds::referencesOf).forEach(referenced::add);
    eachPoint(this::claimUndescribed);
    eds.file()
        .value("ParamClass", "CfgAssembly")
        .count(0xFFFF)
        .ifPresent(instance -> addRole(Assembly.data(instance), Role.CONFIGURATION));
    eds.assemblies().values().forEach(this::guessInstance);
    for (LayoutCandidate candidate : candidates.values()) {
      Set<Role> used = rolesOf(candidate.header);
      if (used.contains(Role.OUTPUT)
          || (used.isEmpty()
              && Assembly.holds(candidate.header)
              && OUTPUT_NAME.matcher(candidate.assembly.name()).find())) {
        markOutput(candidate.assembly.keyword());
      }
    }
  }

  /** In order of preference: by their first connection, then as the file has them. */
  Collection<LayoutCandidate> all() {
    return candidates.values();
  }

  Set<Role> rolesOf(Header header) {
    return roles.getOrDefault(header, Set.of());
  }

  /** Whether a Param is a member of any output assembly, at any depth. */
  boolean isOutput(Keyword param) {
    return outputs.contains(param);
  }

  private void eachPoint(BiConsumer<EdsConnection, Point> action) {
    eds.connections()
        .forEach(
            connection -> connection.points().forEach(point -> action.accept(connection, point)));
  }

  private void claimFormat(EdsConnection connection, Point point, Set<Key> confirmed) {
    Header at = point.at();
    Keyword format = point.format();
    if (at != null) {
      addRole(at, point.role());
    }
    if (format == null) {
      return;
    }
    referenced.add(format);
    if (point.role() == Role.OUTPUT) {
      markOutput(format);
    }
    Assembly assembly = eds.assemblies().get(format);
    if (assembly == null) {
      if (!isMember(format)) {
        edsWarnings.warn(
            connection.entry().offset(),
            connection.keyword() + " uses " + format + ", which the file lacks");
      } else if (at != null) {
        Assembly lone =
            new Assembly(
                format,
                connection.entry().offset(),
                connection.name(),
                null,
                null,
                List.of(new Assembly.Member(null, format, null, null)));
        candidate(lone, at, freeName(at)).usedBy(connection, point);
      }
      return;
    }
    Header own = assembly.path();
    boolean disputed = own != null && at != null && !confirmed.contains(new Key(format, own));
    if (own != null && (at == null || disputed)) {
      addRole(own, point.role());
      LayoutCandidate candidate = candidate(assembly, own);
      candidate.usedBy(connection, point);
      candidate.guessed |= disputed;
    }
    if (at != null) {
      LayoutCandidate candidate = candidate(assembly, at);
      candidate.usedBy(connection, point);
      candidate.guessed |= disputed;
    }
    if (disputed) {
      edsWarnings.warn(
          assembly.offset(),
          format
              + " and its connections give different paths; its values are uncertain and are not written");
    } else if (own == null && at == null) {
      edsWarnings.warn(
          assembly.offset(),
          "neither " + format + " nor its connection names an assembly instance");
    }
  }

  private void claimUndescribed(EdsConnection connection, Point point) {
    Header at = point.at();
    if (at == null
        || !Assembly.holds(at)
        || eds.assemblies().containsKey(point.format())
        || isMember(point.format())) {
      return;
    }
    List<LayoutCandidate> rivals = byHeader.getOrDefault(at, List.of());
    if (rivals.isEmpty()) {
      String label =
          switch (point.role()) {
                case INPUT -> "Input";
                case OUTPUT -> "Output";
                case CONFIGURATION -> "Configuration";
              }
              + " assembly "
              + at.instance();
      candidate(
              new Assembly(
                  new Keyword(LayoutCandidate.UNDESCRIBED, 0),
                  connection.entry().offset(),
                  label,
                  null,
                  null,
                  List.of()),
              at,
              freeName(at))
          .usedBy(connection, point);
    } else if (rivals.size() == 1) {
      rivals.get(0).usedBy(connection, point);
    }
  }

  /** The N of AssemN is often its instance, but nothing says so. */
  private void guessInstance(Assembly assembly) {
    Header at = Assembly.data(assembly.keyword().number());
    if (assembly.path() == null
        && assembly.size() != null
        && assembly.keyword().number() > 0
        && !referenced.contains(assembly.keyword())
        && byHeader.getOrDefault(at, List.of()).isEmpty()) {
      candidate(assembly, at).guessed = true;
      edsWarnings.warn(
          assembly.offset(),
          assembly.keyword()
              + " has no path and no connection; its instance is guessed from its number, and it is not written");
    }
  }

  /** An assembly that lays out several instances keeps its plain name for its own or its first. */
  private LayoutCandidate candidate(Assembly assembly, Header at) {
    String name = assembly.keyword().toString();
    boolean plain = assembly.path() == null ? !names.contains(name) : at.equals(assembly.path());
    return candidate(assembly, at, plain ? name : name + "_" + at.instance());
  }

  private LayoutCandidate candidate(Assembly assembly, Header at, String name) {
    return candidates.computeIfAbsent(
        new Key(assembly.keyword(), at),
        key -> {
          LayoutCandidate candidate =
              new LayoutCandidate(
                  names.add(name) ? name : name + "_" + assembly.keyword(), assembly, at);
          byHeader.computeIfAbsent(at, header -> new ArrayList<>()).add(candidate);
          return candidate;
        });
  }

  /** A block that the file has no entry for is named after its instance. */
  private String freeName(Header at) {
    String name = Keyword.ASSEM + at.instance();
    return Keyword.parse(name).filter(eds.assemblies()::containsKey).isPresent()
        ? "Instance" + at.instance()
        : name;
  }

  private void addRole(Header header, Role role) {
    roles.computeIfAbsent(header, key -> EnumSet.noneOf(Role.class)).add(role);
  }

  private void markOutput(Keyword start) {
    Deque<Keyword> open = new ArrayDeque<>(List.of(start));
    while (!open.isEmpty()) {
      Keyword next = open.pop();
      if (outputs.add(next)) {
        eds.referencesOf(next).forEach(open::push);
      }
    }
  }

  /** Whether a connection's format is a block's only member, and not an assembly. */
  private boolean isMember(@Nullable Keyword format) {
    return eds.params().containsKey(format) || eds.variants().containsKey(format);
  }
}
