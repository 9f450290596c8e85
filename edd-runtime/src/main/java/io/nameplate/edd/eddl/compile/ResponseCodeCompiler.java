package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Label;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Compiles the RESPONSE_CODES of a command, a transaction or a variable. */
final class ResponseCodeCompiler {
  static final String KEYWORD = "RESPONSE_CODES";

  private static final Set<String> KINDS =
      Set.of(
          "SUCCESS",
          "MISC_WARNING",
          "DATA_ENTRY_WARNING",
          "DATA_ENTRY_ERROR",
          "MODE_ERROR",
          "PROCESS_ERROR",
          "MISC_ERROR");

  private ResponseCodeCompiler() {}

  /** The cases of each code. A later owner, and a later row, comes first. */
  static Map<Integer, Conditional<Command.ResponseCode>> compile(
      SymbolTable symbols, Token at, List<ItemBody> owners) {
    Map<Integer, Deque<Conditional.Case<Command.ResponseCode>>> cases = new HashMap<>();
    symbols
        .report()
        .supports(
            at,
            "lacks texts for response codes",
            () -> {
              for (ItemBody owner : owners) {
                for (Conditional.Case<EddlNode.Entry> each :
                    rows(symbols, owner.entries(KEYWORD)).cases()) {
                  EddlNode.Entry row = each.value();
                  symbols
                      .report()
                      .attempt(
                          row.at(),
                          () -> {
                            int code =
                                (int)
                                    symbols
                                        .expressions()
                                        .integer(row.value(0), 0, Integer.MAX_VALUE);
                            Token kind = row.value(1).at();
                            if (!KINDS.contains(kind.text())) {
                              throw new SourceException(
                                  kind,
                                  kind
                                      + " is not a kind of response code, such as SUCCESS or MISC_ERROR");
                            }
                            Label text =
                                symbols.expressions().label(row.value(2), String.valueOf(code));
                            cases
                                .computeIfAbsent(code, key -> new ArrayDeque<>())
                                .push(
                                    new Conditional.Case<>(
                                        each.when(), new Command.ResponseCode(kind.text(), text)));
                          });
                }
              }
            });
    Map<Integer, Conditional<Command.ResponseCode>> codes = new HashMap<>();
    cases.forEach((code, found) -> codes.put(code, new Conditional<>(List.copyOf(found))));
    return codes;
  }

  /** An entry of one value names further rows. */
  private static Conditional<EddlNode.Entry> rows(
      SymbolTable symbols, Conditional<EddlNode.Entry> entries) {
    return symbols.each(
        entries,
        entry ->
            entry.values().size() > 1
                ? Conditional.of(entry)
                : symbols.each(
                    symbols.resolve(entry.only(), Scope.NONE),
                    named -> {
                      if (named.item().kind() != Item.Kind.RESPONSE_CODES) {
                        throw new SourceException(
                            entry.at(), "expected the name of RESPONSE_CODES");
                      }
                      return symbols.nested(
                          entry.at(),
                          () -> rows(symbols, symbols.body(named.item()).enumerators()));
                    }));
  }
}
