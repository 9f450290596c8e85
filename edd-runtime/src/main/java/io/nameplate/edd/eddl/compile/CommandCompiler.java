package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.cip.HeaderText;
import io.nameplate.edd.eddl.syntax.DiagnosticLog;
import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.cip.CipService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compiles one COMMAND to a model command for each transaction, HEADER and value of an index. */
public final class CommandCompiler {

  private static final String CODES = ResponseCodeCompiler.KEYWORD;

  /** Only a program that simulates the device runs these. */
  private static final String SIMULATED = "POST_RQSTRECEIVE_ACTIONS";

  /** What each variant costs of the budget, beside its items. */
  private static final int VARIANT_WORK = 20;

  private final SymbolTable symbols;
  private final VariableTable variables;
  private final DiagnosticLog report;
  private final Item item;
  private final ItemBody body;
  private final List<Command> commands = new ArrayList<>();

  private CommandCompiler(SymbolTable symbols, VariableTable variables, Item item) {
    this.symbols = symbols;
    this.variables = variables;
    this.report = symbols.report();
    this.item = item;
    this.body = symbols.body(item);
  }

  /** Compiles all COMMANDs, and adds the names of those that are left out to {@code lost}. */
  public static List<Command> all(SymbolTable symbols, VariableTable variables, Set<String> lost) {
    List<Command> all = new ArrayList<>();
    List<Item> unsupported = new ArrayList<>();
    for (Item item : symbols.all(Item.Kind.COMMAND)) {
      List<Command> own = new ArrayList<>();
      if (symbols
          .report()
          .supports(
              item.at(),
              "is left out",
              () -> own.addAll(new CommandCompiler(symbols, variables, item).compile()))) {
        all.addAll(own);
      } else {
        unsupported.add(item);
      }
    }
    Set<String> read =
        all.stream().flatMap(each -> each.gives().stream()).collect(Collectors.toSet());
    Set<String> written =
        all.stream().flatMap(each -> each.sets().stream()).collect(Collectors.toSet());
    for (Item item : unsupported) {
      lost.add(item.name());
      all.addAll(leaveOut(symbols, variables, item, read, written));
    }
    return all;
  }

  /**
   * No default may stand in for what the command would have read. Its targets stay known, as
   * commands that nothing sends, so that an attached EDS is no way round the EDD's rules.
   */
  private static List<Command> leaveOut(
      SymbolTable symbols,
      VariableTable variables,
      Item item,
      Set<String> read,
      Set<String> written) {
    Layout.Builder secrets = new Layout.Builder();
    List<EddlNode> transactions = within(item.body(), "TRANSACTION");
    boolean isRead =
        within(item.body(), "OPERATION").stream().allMatch(each -> each.at().is("READ"));
    boolean isWrite =
        within(item.body(), "OPERATION").stream().anyMatch(each -> each.at().is("WRITE"));
    for (String keyword : List.of("REQUEST", "REPLY")) {
      List<EddlNode> carried = within(transactions, keyword);
      Set<String> indexes =
          carried.stream()
              .filter(
                  each ->
                      each instanceof EddlNode.Entry entry && entry.qualifiers().contains("INDEX"))
              .map(each -> each.at().text())
              .collect(Collectors.toSet());
      for (Variable variable : variables.listed(carried)) {
        String name = variable.name();
        boolean isIndex =
            indexes.contains(name)
                || (variable.is(Variable.Trait.INDEX) && variable.is(Variable.Trait.LOCAL));
        if (isRead && keyword.equals("REPLY") && !read.contains(name) && !isIndex) {
          variables.restrict(name, false);
        } else if (isWrite && keyword.equals("REQUEST") && !written.contains(name) && !isIndex) {
          variables.restrict(name, true);
        }
        if (variable.is(Variable.Trait.SECRET)) {
          secrets.append(name, Layout.Field.WHOLE, new Encoding.Raw(null));
        }
      }
    }
    Layout layout = secrets.build();
    List<Command> marks = new ArrayList<>();
    SymbolTable aside = symbols.aside();
    for (EddlNode node : within(item.body(), "HEADER")) {
      if (node instanceof EddlNode.Entry entry) {
        aside
            .report()
            .supports(
                item.at(),
                "",
                () ->
                    marks.add(
                        new Command(
                            item.name(),
                            0,
                            Command.Operation.COMMAND,
                            header(aside, entry, Scope.NONE).header(),
                            layout,
                            Layout.EMPTY,
                            Map.of(),
                            null)));
      }
    }
    symbols.report().spend(item.at(), aside.report().spent());
    return marks;
  }

  /** What the attributes of one name hold, in all branches. */
  private static List<EddlNode> within(List<EddlNode> body, String keyword) {
    return EddlNode.leaves(body)
        .flatMap(
            node ->
                node instanceof EddlNode.Attribute attribute && node.at().is(keyword)
                    ? EddlNode.leaves(attribute.body())
                    : Stream.empty())
        .toList();
  }

  private List<Command> compile() {
    body.allow(
        Set.of("OPERATION", "HEADER", "TRANSACTION", CODES, SIMULATED, "LABEL", "HELP")::contains);
    Conditional<EddlNode.Attribute> transactions = body.attributes("TRANSACTION");
    if (transactions.isEmpty()) {
      throw new SourceException(item.at(), item.name() + " needs a TRANSACTION");
    }
    if (!transactions.isFixed()) {
      throw SourceException.unsupported(item.at(), "a conditional TRANSACTION is not supported");
    }
    Set<Integer> numbers = new HashSet<>();
    for (EddlNode.Attribute each : transactions.values()) {
      int number =
          each.head().isEmpty()
              ? numbers.size()
              : (int) symbols.expressions().integer(each.head().get(0), 0, Integer.MAX_VALUE);
      if (!numbers.add(number)) {
        throw new SourceException(each.at(), "TRANSACTION " + number + " is given twice");
      }
      ItemBody transaction = new ItemBody(symbols, each.body(), Scope.NONE);
      transaction.allow(Set.of("REQUEST", "REPLY", CODES, SIMULATED)::contains);
      Indexes indexes =
          new Indexes(symbols, variables, transaction, !body.entries("HEADER").isFixed());
      Function<Map<String, Value>, List<Command>> others =
          indexes.areIndependent()
              ? given -> indexes.allow(given) ? later(number, each, given) : List.of()
              : null;
      Map<Integer, Conditional<Command.ResponseCode>> codes =
          ResponseCodeCompiler.compile(symbols, item.at(), List.of(body, transaction));
      for (Map<String, Value> values :
          indexes.covering(each.at(), operation() == Command.Operation.READ)) {
        variants(number, transaction, codes, values, others);
      }
    }
    return commands;
  }

  /**
   * Compiles a combination of indexes when a method asks for it. The tables are for one thread at a
   * time.
   */
  private List<Command> later(
      int number, EddlNode.Attribute transaction, Map<String, Value> indexes) {
    synchronized (symbols) {
      SymbolTable aside = symbols.aside();
      CommandCompiler compiler = new CommandCompiler(aside, variables.using(aside), item);
      Command known =
          commands.stream().filter(each -> each.transaction() == number).findFirst().orElseThrow();
      boolean supported =
          aside
              .report()
              .supports(
                  item.at(),
                  "",
                  () ->
                      compiler.variants(
                          number,
                          new ItemBody(aside, transaction.body(), Scope.NONE),
                          known.responseCodes(),
                          indexes,
                          null));
      return supported && !aside.report().hasErrors() ? compiler.commands : List.of();
    }
  }

  private void variants(
      int number,
      ItemBody transaction,
      Map<Integer, Conditional<Command.ResponseCode>> codes,
      Map<String, Value> indexes,
      @Nullable Function<Map<String, Value>, List<Command>> others) {
    Command.Operation operation = operation();
    Scope scope = LayoutCompiler.scope(indexes);
    Conditional<EddlNode.Entry> headers =
        new ItemBody(symbols, item.body(), scope).entries("HEADER");
    if (headers.isEmpty() || (headers.isFixed() && headers.cases().size() > 1)) {
      throw new SourceException(item.at(), item.name() + " needs one HEADER");
    }
    for (Conditional.Case<EddlNode.Entry> each : headers.cases()) {
      Token at = each.value().at();
      report.spend(at, VARIANT_WORK);
      HeaderText header = header(symbols, each.value(), scope);
      if (operation == Command.Operation.READ && !CipService.isGet(header.header().service())) {
        report.warning(
            at,
            "service 0x%02X is not known to only read, so this READ %s"
                .formatted(
                    header.header().service(),
                    header.header().isVendorService()
                        ? "needs 'trustVendorReads'"
                        : "is never sent"));
      }
      LayoutCompiler request = new LayoutCompiler(symbols, variables, indexes);
      LayoutCompiler reply = new LayoutCompiler(symbols, variables, indexes);
      Layout sent =
          request.compile(items(transaction, "REQUEST", header.request(), at), header.request());
      Layout received =
          reply.compile(items(transaction, "REPLY", header.reply(), at), header.reply());
      for (Layout.Field field : sent.fields()) {
        if (field.element() != Layout.Field.WHOLE
            && variables.get(field.variable(), at).is(Variable.Trait.VARYING)) {
          throw SourceException.unsupported(at, "a REQUEST can only carry a LIST whole");
        }
      }
      Set<String> info = operation == Command.Operation.WRITE ? request.info() : reply.info();
      commands.add(
          new Command(
              item.name(),
              number,
              operation,
              header.header(),
              sent,
              received,
              codes,
              null,
              new Command.Variant(each.when(), indexes, reply.selectors(), info, others)));
    }
  }

  private Command.Operation operation() {
    Set<String> words = body.words("OPERATION");
    return Arrays.stream(Command.Operation.values())
        .filter(each -> words.equals(Set.of(each.name())))
        .findFirst()
        .orElseThrow(
            () ->
                new SourceException(
                    item.at(), item.name() + " needs an OPERATION: READ, WRITE or COMMAND"));
  }

  private static HeaderText header(SymbolTable symbols, EddlNode.Entry entry, Scope scope) {
    if (!(symbols.expressions().lower(entry.only(), scope) instanceof Expression.Constant constant)
        || !(constant.value() instanceof Value.Text text)) {
      throw SourceException.unsupported(
          entry.at(),
          "a HEADER can only be a constant string, or chosen among such by IF or SELECT");
    }
    try {
      symbols.report().spend(entry.at(), text.value().length() / 32);
      return HeaderText.parse(text.value());
    } catch (IllegalArgumentException fault) {
      throw new SourceException(entry.at(), "bad HEADER: " + fault.getMessage());
    }
  }

  private List<EddlNode.Entry> items(
      ItemBody transaction, String keyword, Map<Integer, WireType> mappings, Token header) {
    List<EddlNode.Entry> entries = transaction.fixedEntries(keyword);
    if (transaction.attributes(keyword).cases().size() > 1) {
      throw new SourceException(
          transaction.attributes(keyword).values().get(1).at(), keyword + " is given twice");
    }
    if (entries.isEmpty()) {
      return entries; // the profile's own example maps an item of a request that has none
    }
    // One HEADER serves all transactions, so a mapping may be meant for another.
    if (body.attributes("TRANSACTION").cases().size() == 1) {
      mappings.keySet().stream()
          .filter(index -> index >= entries.size())
          .forEach(
              index ->
                  report.error(
                      header,
                      "the HEADER maps item "
                          + index
                          + ", but the "
                          + keyword
                          + " has "
                          + entries.size()
                          + ", counted from 0"));
    }
    return entries;
  }
}
