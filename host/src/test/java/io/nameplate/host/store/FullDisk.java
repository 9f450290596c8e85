package io.nameplate.host.store;

/** Makes a database behave as if its disk had no free block. */
public final class FullDisk {
  private FullDisk() {}

  /** Every change of a device or a value comes with an audit entry. */
  public static void fill(Store store) {
    fill(store, "audit");
  }

  /** Each new row of this table will want a new page. */
  public static void fill(Store store, String table) {
    store.read(
        sql -> {
          sql.execute("CREATE TABLE ballast (data)");
          sql.execute(
              "CREATE TRIGGER grows AFTER INSERT ON "
                  + table
                  + " BEGIN INSERT INTO ballast VALUES (zeroblob(100000)); END");
          return sql.number("PRAGMA max_page_count = " + sql.number("PRAGMA page_count"));
        });
  }

  public static void free(Store store) {
    store.read(sql -> sql.number("PRAGMA max_page_count = 1000000"));
  }
}
