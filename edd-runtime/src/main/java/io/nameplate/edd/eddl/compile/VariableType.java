package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.value.DataType;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A variable's TYPE: the model's type, and the keyword, which says more. */
record VariableType(String keyword, DataType dataType) {
  private static final int MAX_SIZE = 0xFFFF;

  static VariableType of(Item variable, ExpressionCompiler expressions) {
    List<Expr> head = variable.required("TYPE").head();
    Token keyword = head.get(0).at();
    Expr size = head.size() > (keyword.is("INDEX") ? 2 : 1) ? head.get(1) : null;
    IntUnaryOperator upTo =
        most -> {
          if (size == null && most > Long.BYTES) {
            throw new SourceException(keyword, keyword.text() + " needs a size");
          }
          return size == null ? 1 : (int) expressions.integer(size, 1, most);
        };
    DataType type =
        switch (keyword.text()) {
          case "INTEGER" -> DataType.integer(upTo.applyAsInt(Long.BYTES));
          case "UNSIGNED_INTEGER", "ENUMERATED", "BIT_ENUMERATED", "INDEX" ->
              DataType.unsigned(upTo.applyAsInt(Long.BYTES));
          case "ASCII", "PACKED_ASCII", "PASSWORD", "VISIBLE", "EUC" ->
              new DataType(DataType.Kind.ASCII, upTo.applyAsInt(MAX_SIZE));
          case "OCTET" -> new DataType(DataType.Kind.OCTET, upTo.applyAsInt(MAX_SIZE));
          case "BITSTRING" ->
              new DataType(DataType.Kind.OCTET, (upTo.applyAsInt(MAX_SIZE) + 7) / 8);
          case "TIME_VALUE" ->
              DataType.of(
                  upTo.applyAsInt(Long.BYTES) == Long.BYTES
                      ? DataType.Kind.DATE_AND_TIME
                      : DataType.Kind.DURATION);
          case "BOOLEAN", "FLOAT", "DOUBLE", "DATE", "TIME", "DATE_AND_TIME", "DURATION" -> {
            if (size != null) {
              throw new SourceException(size.at(), keyword.text() + " takes no size");
            }
            yield DataType.of(DataType.Kind.valueOf(keyword.text()));
          }
          case "OBJECT_REFERENCE" ->
              throw SourceException.unsupported(
                  keyword, "the type OBJECT_REFERENCE is not supported");
          default -> throw new SourceException(keyword, keyword.text() + " is not a type");
        };
    return new VariableType(keyword.text(), type);
  }

  Enumeration.@Nullable Kind enumeration() {
    return switch (keyword) {
      case "ENUMERATED" -> Enumeration.Kind.VALUES;
      case "BIT_ENUMERATED" -> Enumeration.Kind.BITS;
      default -> null;
    };
  }
}
