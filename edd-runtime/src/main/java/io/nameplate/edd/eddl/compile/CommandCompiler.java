package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.cip.HeaderText;
import io.nameplate.edd.eddl.syntax.DiagnosticLog;
import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Token;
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
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compiles one COMMAND to a model command for each transaction, HEADER and value of an index. */
public final class CommandCompiler {
  private static final Set<String> KINDS =
      Set.of(
          "SUCCESS",
          "MISC_WARNING",
          "DATA_ENTRY_WARNING",
          "DATA_ENTRY_ERROR",
          "MODE_ERROR",
          "PROCESS_ERROR",
          "MISC_ERROR");
  private static final String CODES = "RESPONSE_CODES";

  /** What each variant costs of the budget, beside its items. */
  private static final int VARIANT_WORK = 20;

  private final SymbolTable symbols;
  private final VariableTable variables;
  private final DiagnosticLog report;
  private final Item item;
  private final ItemBody body;
  private final List<Command> commands = new ArrayList<>();

  public CommandCompiler(SymbolTable symbols, VariableTable variables, Item item) {
    this.symbols = symbols;
    this.variables = variables;
    this.report = symbols.report();
    this.item = item;
    this.body = symbols.body(item);
  }

  public List<Command> compile() {
    body.allow(Set.of("OPERATION", "HEADER", "TRANSACTION", CODES, "LABEL", "HELP")::contains);
    Conditional<EddlNode.Attribute> transactions = body.attributes("TRANSACTION");
    if (transactions.isEmpty() || !transactions.isFixed()) {
      throw new SourceException(item.at(), item.name() + " needs an unconditional TRANSACTION");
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
      ItemBody transaction = new ItemBody(symbols, each.at(), each.body(), Scope.NONE);
      transaction.allow(Set.of("REQUEST", "REPLY", CODES)::contains);
      for (Map<String, Value> indexes : indexValues(transaction)) {
        variants(number, transaction, indexes);
      }
    }
    return commands;
  }

  private void variants(int number, ItemBody transaction, Map<String, Value> indexes) {
    Command.Operation operation = operation();
    Map<Integer, Command.ResponseCode> codes = responseCodes(body);
    codes.putAll(responseCodes(transaction));
    Scope scope = LayoutCompiler.scope(indexes);
    Conditional<EddlNode.Entry> headers =
        new ItemBody(symbols, item.at(), item.body(), scope).entries("HEADER");
    if (headers.isEmpty() || (headers.isFixed() && headers.cases().size() > 1)) {
      throw new SourceException(item.at(), item.name() + " needs one HEADER");
    }
    for (Conditional.Case<EddlNode.Entry> each : headers.cases()) {
      Token at = each.value().at();
      report.spend(at, VARIANT_WORK);
      HeaderText header = header(each.value(), scope);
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
              new Command.Variant(each.when(), indexes, reply.selectors(), info)));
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

  private HeaderText header(EddlNode.Entry entry, Scope scope) {
    if (!(symbols.expressions().lower(entry.only(), scope) instanceof Expression.Constant constant)
        || !(constant.value() instanceof Value.Text text)) {
      throw new SourceException(
          entry.at(), "a HEADER is a constant string; IF or SELECT can choose among several");
    }
    try {
      report.spend(entry.at(), text.value().length() / 32);
      return HeaderText.parse(text.value());
    } catch (IllegalArgumentException fault) {
      throw new SourceException(entry.at(), "bad HEADER: " + fault.getMessage());
    }
  }

  private List<EddlNode.Entry> items(
      ItemBody transaction, String keyword, Map<Integer, WireType> mappings, Token header) {
    if (transaction.attributes(keyword).cases().size() > 1) {
      throw new SourceException(
          transaction.attributes(keyword).values().get(1).at(), keyword + " is given twice");
    }
    List<EddlNode.Entry> entries = transaction.fixedEntries(keyword);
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

  /** Every combination of values of the variables that are marked INDEX and select an element. */
  private List<Map<String, Value>> indexValues(ItemBody transaction) {
    List<EddlNode.Entry> entries =
        Stream.of("REQUEST", "REPLY")
            .flatMap(keyword -> transaction.fixedEntries(keyword).stream())
            .toList();
    List<Map<String, Value>> combinations = List.of(Map.of());
    Set<String> done = new HashSet<>();
    for (EddlNode.Entry entry : entries) {
      String name = entry.only().at().text();
      if (!entry.qualifiers().contains("INDEX") || !done.add(name)) {
        continue;
      }
      Variable index = variables.get(symbols.fixed(entry.only(), Scope.NONE).name(), entry.at());
      List<Value> values =
          subscripts(entries, name, entry.at()).stream()
              .filter(value -> index.type().holds(value) && index.inRange(value))
              .toList();
      if (values.isEmpty()
          || transaction.fixedEntries("REQUEST").stream().noneMatch(each -> each.at().is(name))) {
        throw new SourceException(
            entry.at(), name + " must be in the REQUEST, and select an element of an array");
      }
      report.spend(entry.at(), (long) combinations.size() * values.size() * done.size());
      combinations =
          combinations.stream()
              .flatMap(
                  known ->
                      values.stream()
                          .map(
                              value -> {
                                Map<String, Value> more = new HashMap<>(known);
                                more.put(name, value);
                                return more;
                              }))
              .toList();
    }
    return combinations;
  }

  /** The indexes of the first array that a variable selects from. */
  private List<Value> subscripts(List<EddlNode.Entry> entries, String variable, Token at) {
    report.spend(at, entries.size());
    for (EddlNode.Entry entry : entries) {
      for (Expr expr = entry.only();
          expr instanceof Expr.Index || expr instanceof Expr.Member;
          expr = expr instanceof Expr.Index index ? index.base() : ((Expr.Member) expr).base()) {
        if (expr instanceof Expr.Index index
            && index.index() instanceof Expr.Name name
            && name.at().is(variable)) {
          ItemReference array = symbols.resolve(index.base(), Scope.NONE).values().get(0);
          return array.item().kind() == Item.Kind.ITEM_ARRAY
              ? symbols.parts(array).keySet().stream()
                  .<Value>map(key -> Value.of(Long.parseLong(key)))
                  .toList()
              : IntStream.range(0, symbols.length(array.item()))
                  .<Value>mapToObj(Value::of)
                  .toList();
        }
      }
    }
    return List.of();
  }

  private Map<Integer, Command.ResponseCode> responseCodes(ItemBody owner) {
    List<EddlNode.Entry> rows = new ArrayList<>(owner.fixedEntries(CODES));
    for (EddlNode.Attribute attribute : owner.attributes(CODES).values()) {
      for (Expr name : attribute.head()) {
        Item named = symbols.get(name.at());
        if (named.kind() != Item.Kind.RESPONSE_CODES
            || !symbols.body(named).enumerators().isFixed()) {
          throw new SourceException(name.at(), "expected the name of unconditional RESPONSE_CODES");
        }
        rows.addAll(symbols.body(named).enumerators().values());
      }
    }
    Map<Integer, Command.ResponseCode> codes = new HashMap<>();
    for (EddlNode.Entry row : rows) {
      report.attempt(
          row.at(),
          () -> {
            Token kind = row.value(1).at();
            if (!KINDS.contains(kind.text())) {
              throw new SourceException(
                  kind, kind + " is not a kind of response code, such as SUCCESS or MISC_ERROR");
            }
            codes.put(
                (int) symbols.expressions().integer(row.value(0), 0, 0xFF),
                new Command.ResponseCode(kind.text(), symbols.expressions().label(row.value(2))));
          });
    }
    return codes;
  }
}
