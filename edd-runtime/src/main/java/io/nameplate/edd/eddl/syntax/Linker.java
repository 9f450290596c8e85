package io.nameplate.edd.eddl.syntax;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.source.SourceFiles;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Resolves IMPORT and LIKE, which leaves one plain item for each name. */
public final class Linker {
  private static final int MAX_IMPORT_DEPTH = 16;
  private static final Set<Item.Kind> RELATIONS =
      EnumSet.of(Item.Kind.UNIT, Item.Kind.REFRESH, Item.Kind.WRITE_AS_ONE);

  private final SourceFiles sources;
  private final Function<Expr, Value> constants;
  private final DiagnosticLog report;
  private final Map<String, Map<String, Item>> linked = new HashMap<>();
  private final Deque<String> open = new ArrayDeque<>();
  private @Nullable Map<String, List<String>> filesByIdentity;

  /** {@code constants} evaluates the conditions of {@code #if}. */
  public Linker(SourceFiles sources, Function<Expr, Value> constants, DiagnosticLog report) {
    this.constants = constants;
    this.sources = sources;
    this.report = report;
  }

  public ParsedFile parse(SourceText source, String path) {
    return new Parser(Preprocessor.run(source, path, sources, constants, report), report).parsed();
  }

  public Map<String, Item> link(ParsedFile parsed) {
    Map<String, Item> items = new LinkedHashMap<>();
    ParsedFile.Identity identity = parsed.identity();
    open.push(identity == null ? "" : key(identity));
    for (ParsedFile.Import each : parsed.imports()) {
      report.attempt(
          each.identity().at(), () -> imported(each).values().forEach(item -> enter(items, item)));
    }
    open.pop();
    parsed.items().forEach(item -> enter(items, item));
    List.copyOf(items.values()).forEach(item -> unlike(item, items, 0));
    return items;
  }

  @SuppressWarnings("ReferenceEquality") // two imports may bring the very same item
  private void enter(Map<String, Item> items, Item item) {
    report.spend(item.at(), 1);
    Item old = items.putIfAbsent(item.name(), item);
    if (old != null
        && old != item
        && old.kind() != Item.Kind.BROKEN
        && item.kind() != Item.Kind.BROKEN
        && !item.isInline()) {
      report.error(item.at(), item.name() + " is defined twice");
    }
  }

  private void unlike(Item given, Map<String, Item> items, int depth) {
    Item item = requireNonNull(items.get(given.name()));
    Token like = item.like();
    if (like == null) {
      return;
    }
    report.attempt(
        like,
        () -> {
          Item first = items.get(like.text());
          if (first == null || depth == TokenCursor.MAX_NESTING) {
            throw new SourceException(
                like,
                like.text()
                    + (first == null
                        ? " is not defined"
                        : " is LIKE itself, or at the end of too long a chain"));
          }
          unlike(first, items, depth + 1);
          items.put(item.name(), changed(requireNonNull(items.get(like.text())), item));
        });
    items.computeIfPresent(
        item.name(), (name, now) -> now.like() == null ? now : Item.broken(item.at()));
  }

  private Item changed(Item base, Item changes) {
    if (base.kind() == Item.Kind.BROKEN) {
      throw SourceException.consequent(changes.at());
    }
    if (base.kind() != changes.kind()
        && !(base.kind() == Item.Kind.ITEM_ARRAY && changes.kind() == Item.Kind.ARRAY)) {
      throw new SourceException(changes.at(), base.name() + " is not a " + changes.kind());
    }
    return new Item(
        base.kind(),
        changes.at(),
        base.parameters(),
        new Redefiner(report).apply(base.body(), changes.body()),
        null);
  }

  private Map<String, Item> imported(ParsedFile.Import request) {
    Map<String, Item> all = load(request.identity());
    Map<String, Item> items = new LinkedHashMap<>(all);
    report.spend(request.identity().at(), (1L + request.wanted().size()) * all.size());
    items
        .values()
        .removeIf(item -> request.wanted().stream().noneMatch(word -> selects(word, item)));
    for (Token word : request.wanted()) {
      if (!word.text().matches("EVERYTHING|[A-Z_]+S") && !all.containsKey(word.text())) {
        report.error(word, "the imported description has no " + word.text());
      }
    }
    request
        .redefinitions()
        .forEach(
            each ->
                report.attempt(each.item().at(), () -> redefine(items, each.verb(), each.item())));
    return items;
  }

  private static boolean selects(Token word, Item item) {
    return word.is("EVERYTHING")
        || word.is(item.name())
        || word.is(item.kind() + "S")
        || word.is(item.kind().name())
        || (word.is("RELATIONS") && RELATIONS.contains(item.kind()))
        || (word.is("EDIT_DISPLAYS") && item.isEditDisplay())
        || (item.kind() == Item.Kind.SKIPPED
            && Parser.SKIPPED.contains(word.text().replaceFirst("S$", "")))
        || item.isInline()
        || item.kind() == Item.Kind.BROKEN;
  }

  private void redefine(Map<String, Item> items, String verb, Item item) {
    Item old = items.get(item.name());
    if ((old == null) != verb.equals("ADD")) {
      throw new SourceException(
          item.at(), item.name() + (old == null ? " is not imported" : " is imported already"));
    }
    if (verb.equals("DELETE")) {
      items.remove(item.name());
    } else {
      items.put(item.name(), old != null && verb.isEmpty() ? changed(old, item) : item);
    }
  }

  private Map<String, Item> load(ParsedFile.Identity identity) {
    String key = key(identity);
    if (open.contains(key) || open.size() > MAX_IMPORT_DEPTH) {
      throw new SourceException(
          identity.at(),
          "descriptions import each other in a loop, or more than " + MAX_IMPORT_DEPTH + " deep");
    }
    Map<String, Item> items = linked.get(key);
    if (items == null) {
      List<String> files =
          identity.values().size() == 1
              ? named(identity.at())
              : index(identity.at()).getOrDefault(key, List.of());
      if (files.size() != 1) {
        throw new SourceException(
            identity.at(),
            files.isEmpty()
                ? "no .edd or .ddl file in the description's own folder or package has this identity"
                : "several files have this identity: " + String.join(", ", files));
      }
      items =
          link(
              parse(
                  sources
                      .find(files.get(0))
                      .orElseThrow(
                          () ->
                              new SourceException(identity.at(), files.get(0) + " cannot be read")),
                  files.get(0)));
      linked.put(key, items);
    }
    return items;
  }

  private List<String> named(Token file) {
    String name = file.text().substring(1, file.text().length() - 1).replaceAll("\\\\+", "/");
    List<String> files = sources.names().stream().filter(name::equalsIgnoreCase).toList();
    if (files.isEmpty()) {
      throw new SourceException(
          file, "there is no file " + file.text() + " in the description's own folder or package");
    }
    return files;
  }

  /** An identity may come from macros, so each candidate is parsed; its faults are not ours. */
  private Map<String, List<String>> index(Token at) {
    if (filesByIdentity == null) {
      Map<String, List<String>> found = new HashMap<>();
      for (String name :
          sources.names().stream()
              .filter(each -> each.matches("(?i).*\\.(edd|ddl)"))
              .sorted()
              .toList()) {
        DiagnosticLog aside = new DiagnosticLog();
        try {
          sources
              .find(name)
              .map(file -> new Linker(sources, constants, aside).parse(file, name).identity())
              .ifPresent(
                  identity ->
                      found.computeIfAbsent(key(identity), key -> new ArrayList<>()).add(name));
        } catch (DiagnosticLog.Stop limit) {
          report.warning(at, name + " is past a limit, so it cannot be imported");
        }
        report.spend(at, aside.spent() / 4);
      }
      filesByIdentity = found;
    }
    return filesByIdentity;
  }

  private static String key(ParsedFile.Identity identity) {
    return identity.values().stream().map(Redefiner::key).collect(Collectors.joining(","));
  }
}
