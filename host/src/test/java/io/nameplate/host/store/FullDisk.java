package io.nameplate.host.store;

/** Makes a database behave as if its disk had no free block. */
public final class FullDisk {
  private FullDisk() {}

  public static void fill(Store store) {
    store.read(
        sql -> {
          sql.execute("CREATE TABLE ballast (data)");
          // Every change of a device or a value comes with an audit entry, which will want a new
          // page.
          sql.execute(
              "CREATE TRIGGER grows AFTER INSERT ON audit BEGIN INSERT INTO ballast VALUES (zeroblob(100000)); END");
          return sql.number("PRAGMA max_page_count = " + sql.number("PRAGMA page_count"));
        });
  }

  public static void free(Store store) {
    store.read(sql -> sql.number("PRAGMA max_page_count = 1000000"));
  }
}
