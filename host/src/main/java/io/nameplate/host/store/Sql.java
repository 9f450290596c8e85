package io.nameplate.host.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Statements on the one connection, whose monitor the caller holds. */
public final class Sql {
  private final Connection connection;

  /** Work on the database. */
  @FunctionalInterface
  public interface Work<T> {
    T on(Sql sql) throws SQLException;
  }

  /** The statements of one transaction. */
  @FunctionalInterface
  public interface Steps {
    void run() throws SQLException;
  }

  /** Reads the row at which a result stands. */
  @FunctionalInterface
  public interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  public Sql(Connection connection) {
    this.connection = connection;
  }

  public void execute(String text) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(text);
    }
  }

  /** Makes all of the changes or none. */
  public void transaction(Steps steps) throws SQLException {
    execute("BEGIN IMMEDIATE");
    try {
      steps.run();
      execute("COMMIT");
    } catch (SQLException | RuntimeException | Error failure) {
      try {
        execute("ROLLBACK");
      } catch (SQLException alreadyRolledBack) {
        failure.addSuppressed(alreadyRolledBack);
      }
      throw failure;
    }
  }

  /** Gives the number of rows that changed. */
  public int update(String text, @Nullable Object... arguments) throws SQLException {
    try (PreparedStatement statement = prepare(text, arguments)) {
      return statement.executeUpdate();
    }
  }

  /** The same statement for many rows, each given as its arguments. */
  public void updateAll(String text, List<Object[]> rows) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(text)) {
      for (Object[] row : rows) {
        bind(statement, row).addBatch();
      }
      statement.executeBatch();
    }
  }

  public <T> List<T> list(Row<T> reader, String text, @Nullable Object... arguments)
      throws SQLException {
    try (PreparedStatement statement = prepare(text, arguments);
        ResultSet rows = statement.executeQuery()) {
      List<T> all = new ArrayList<>();
      while (rows.next()) {
        all.add(reader.read(rows));
      }
      return all;
    }
  }

  /** The rows by their column {@code name}, in order. */
  <T> Map<String, T> map(Row<T> reader, String text, @Nullable Object... arguments)
      throws SQLException {
    Map<String, T> all = new LinkedHashMap<>();
    list(row -> Map.entry(row.getString("name"), reader.read(row)), text, arguments)
        .forEach(each -> all.put(each.getKey(), each.getValue()));
    return all;
  }

  public long number(String text, @Nullable Object... arguments) throws SQLException {
    return list(row -> row.getLong(1), text, arguments).get(0);
  }

  private PreparedStatement prepare(String text, @Nullable Object[] arguments) throws SQLException {
    return bind(connection.prepareStatement(text), arguments);
  }

  private static PreparedStatement bind(PreparedStatement statement, @Nullable Object[] arguments)
      throws SQLException {
    for (int i = 0; i < arguments.length; i++) {
      statement.setObject(i + 1, arguments[i]);
    }
    return statement;
  }
}
