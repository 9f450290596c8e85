package io.nameplate.host.store;

import java.sql.SQLException;
import java.util.List;

/** The tables, and the steps from each version of them to the next. */
final class Schema {
  /** "NMPL", so that another program's database is not taken for ours. */
  private static final int APPLICATION_ID = 0x4E4D504C;

  /** Step n leads to version n + 1. A released step is never edited. */
  static final List<String> STEPS =
      List.of(
          """
      CREATE TABLE device (
        name TEXT PRIMARY KEY, origin TEXT NOT NULL, address TEXT NOT NULL, route TEXT NOT NULL, pin TEXT,
        vendor INTEGER, device_type INTEGER, product INTEGER, major INTEGER, minor INTEGER,
        serial INTEGER, product_name TEXT, accepted_major INTEGER NOT NULL);
      CREATE TABLE value (
        device TEXT NOT NULL, area TEXT NOT NULL, vendor INTEGER NOT NULL, product INTEGER NOT NULL,
        name TEXT NOT NULL, value TEXT NOT NULL, time INTEGER NOT NULL,
        PRIMARY KEY (device, area, vendor, product, name)) WITHOUT ROWID;
      CREATE TABLE snapshot (
        id INTEGER PRIMARY KEY AUTOINCREMENT, device TEXT NOT NULL, time INTEGER NOT NULL,
        user TEXT NOT NULL, label TEXT NOT NULL, vendor INTEGER NOT NULL, product INTEGER NOT NULL,
        major INTEGER NOT NULL, serial TEXT NOT NULL);
      CREATE INDEX snapshot_device ON snapshot (device);
      CREATE TABLE snapshot_value (
        snapshot INTEGER NOT NULL REFERENCES snapshot ON DELETE CASCADE, name TEXT NOT NULL,
        value TEXT NOT NULL, PRIMARY KEY (snapshot, name)) WITHOUT ROWID;
      CREATE TABLE audit (
        id INTEGER PRIMARY KEY AUTOINCREMENT, time INTEGER NOT NULL, user TEXT NOT NULL,
        door TEXT NOT NULL, action TEXT NOT NULL, device TEXT NOT NULL, subject TEXT NOT NULL,
        old TEXT, new TEXT, outcome TEXT NOT NULL, detail TEXT NOT NULL);
      CREATE INDEX audit_device ON audit (device);
      CREATE INDEX audit_time ON audit (time);
      CREATE TABLE account (
            name TEXT PRIMARY KEY COLLATE NOCASE, role TEXT NOT NULL, password TEXT,
            certificate TEXT, stamp TEXT NOT NULL);
          CREATE TABLE token (
            id TEXT PRIMARY KEY, user TEXT NOT NULL REFERENCES account ON DELETE CASCADE,
            label TEXT NOT NULL, role TEXT NOT NULL, hash TEXT NOT NULL,
            created INTEGER NOT NULL, expires INTEGER);
          CREATE TABLE lock (
        device TEXT PRIMARY KEY, process TEXT NOT NULL, user TEXT NOT NULL, client TEXT NOT NULL,
        expires INTEGER NOT NULL)
      """,
          // Version 1 did not store the revision under which a value was set. The audit trail tells
          // it where the device has been replaced since, and else the device's row does.
          """
          ALTER TABLE device ADD COLUMN exclude TEXT NOT NULL DEFAULT 'array:';
          ALTER TABLE device ADD COLUMN safety INTEGER NOT NULL DEFAULT 0;
          ALTER TABLE device ADD COLUMN protocol TEXT NOT NULL DEFAULT 'enip';
          ALTER TABLE device ADD COLUMN ports TEXT NOT NULL DEFAULT 'array:';
          ALTER TABLE device ADD COLUMN parent TEXT;
          ALTER TABLE device ADD COLUMN shares_settings INTEGER NOT NULL DEFAULT 0;
          ALTER TABLE device ADD COLUMN revision TEXT;
          ALTER TABLE device ADD COLUMN serial_text TEXT;
          ALTER TABLE device ADD COLUMN nameplate TEXT NOT NULL DEFAULT 'array:';
          UPDATE device SET revision = major || '.' || minor, serial_text = printf('%08X', serial)
            WHERE product_name IS NOT NULL;
          ALTER TABLE device DROP COLUMN serial;
          ALTER TABLE value ADD COLUMN description TEXT NOT NULL DEFAULT '';
          ALTER TABLE value ADD COLUMN major INTEGER NOT NULL DEFAULT -1;
          ALTER TABLE value ADD COLUMN location TEXT NOT NULL DEFAULT '';
          CREATE TEMP TABLE replaced AS
            SELECT device, time, CAST(substr(old, instr(old, ', revision ') + 11) AS INTEGER) AS major
            FROM audit WHERE action = 'REPLACED';
          CREATE INDEX temp.replaced_device ON replaced (device, time);
          UPDATE value SET major = coalesce(
            (SELECT major FROM replaced WHERE replaced.device = value.device AND replaced.time > value.time
              ORDER BY replaced.time LIMIT 1),
            (SELECT accepted_major FROM device WHERE device.name = value.device
              AND device.vendor = value.vendor AND device.product = value.product),
            -1);
          DROP TABLE replaced;
          ALTER TABLE snapshot ADD COLUMN description TEXT NOT NULL DEFAULT '';
          ALTER TABLE snapshot ADD COLUMN not_saved TEXT NOT NULL DEFAULT 'array:';
          ALTER TABLE snapshot_value ADD COLUMN location TEXT NOT NULL DEFAULT '';
          ALTER TABLE snapshot_value ADD COLUMN controller_owned INTEGER NOT NULL DEFAULT 0;
          CREATE TABLE snapshot_unread (
            snapshot INTEGER NOT NULL REFERENCES snapshot ON DELETE CASCADE, name TEXT NOT NULL,
            reason TEXT NOT NULL, PRIMARY KEY (snapshot, name)) WITHOUT ROWID;
          DELETE FROM lock;
          ALTER TABLE lock RENAME COLUMN device TO location
          """,
          """
          ALTER TABLE device ADD COLUMN replaced TEXT;
          ALTER TABLE device ADD COLUMN timeout INTEGER;
          ALTER TABLE device ADD COLUMN requests_per_second INTEGER NOT NULL DEFAULT 0;
          ALTER TABLE audit ADD COLUMN description TEXT NOT NULL DEFAULT '';
          ALTER TABLE snapshot ADD COLUMN kind TEXT NOT NULL DEFAULT 'TAKEN';
          ALTER TABLE snapshot ADD COLUMN reference INTEGER NOT NULL DEFAULT 0;
          CREATE TABLE replacement (
            device TEXT PRIMARY KEY, old TEXT, new TEXT NOT NULL, accepted INTEGER NOT NULL,
            snapshot INTEGER REFERENCES snapshot ON DELETE SET NULL);
          CREATE TABLE placement (name TEXT PRIMARY KEY, area TEXT NOT NULL, remark TEXT NOT NULL);
          CREATE TABLE pair (
            id INTEGER PRIMARY KEY CHECK (id = 1), configured_primary INTEGER NOT NULL,
            term INTEGER NOT NULL, peer_term INTEGER NOT NULL);
          CREATE TABLE last_backup (name TEXT PRIMARY KEY, time INTEGER NOT NULL);
          CREATE TABLE health (
            id INTEGER PRIMARY KEY AUTOINCREMENT, device TEXT NOT NULL, time INTEGER NOT NULL,
            state TEXT NOT NULL, reasons TEXT NOT NULL, connected INTEGER NOT NULL);
          CREATE INDEX health_device ON health (device);
          CREATE INDEX health_time ON health (time);
          CREATE TABLE matter (
            device TEXT NOT NULL, kind TEXT NOT NULL, subject TEXT NOT NULL, since INTEGER NOT NULL,
            severity TEXT NOT NULL, text TEXT NOT NULL, advice TEXT NOT NULL,
            PRIMARY KEY (device, kind, subject));
          CREATE TABLE notice (
            id INTEGER PRIMARY KEY AUTOINCREMENT, time INTEGER NOT NULL, area TEXT NOT NULL,
            cleared INTEGER NOT NULL, device TEXT NOT NULL, kind TEXT NOT NULL, subject TEXT NOT NULL,
            since INTEGER NOT NULL, severity TEXT NOT NULL, text TEXT NOT NULL, advice TEXT NOT NULL);
          CREATE TABLE notice_cursor (
            name TEXT PRIMARY KEY, position INTEGER NOT NULL, dropped INTEGER NOT NULL,
            untold INTEGER NOT NULL);
          CREATE TABLE alarm (
            id INTEGER PRIMARY KEY, event TEXT NOT NULL, device TEXT NOT NULL, kind TEXT NOT NULL,
            time INTEGER NOT NULL, message TEXT NOT NULL, active INTEGER NOT NULL,
            active_since INTEGER NOT NULL, known INTEGER NOT NULL, known_since INTEGER NOT NULL,
            acknowledged INTEGER NOT NULL, acknowledged_since INTEGER NOT NULL, comment TEXT NOT NULL,
            user TEXT NOT NULL, commented INTEGER NOT NULL, shelving TEXT NOT NULL,
            shelved_until INTEGER NOT NULL, gone INTEGER NOT NULL);
          CREATE INDEX alarm_kind ON alarm (device, kind);
          CREATE INDEX alarm_time ON alarm (time);
          CREATE INDEX alarm_device_time ON alarm (device, time);
          CREATE INDEX audit_device_time ON audit (device, time)
          """);

  private Schema() {}

  /** Refuses a database that this version must not touch. */
  static int check(Sql sql, String file, List<String> steps) throws SQLException {
    int version = (int) sql.number("PRAGMA user_version");
    if (sql.number("PRAGMA application_id") != APPLICATION_ID
        && sql.number("SELECT count(*) FROM sqlite_schema") > 0) {
      throw new StoreException(file + " is not a Nameplate database");
    }
    if (version > steps.size()) {
      throw new StoreException(
          "%s has schema version %d, from a newer Nameplate; this one knows up to %d and has left it unchanged"
              .formatted(file, version, steps.size()));
    }
    return version;
  }

  /** Takes all missing steps or none, since the caller holds a transaction. */
  static int migrate(Sql sql, String file, List<String> steps) throws SQLException {
    for (String step : steps.subList(check(sql, file, steps), steps.size())) {
      for (String statement : step.split(";", -1)) {
        sql.execute(statement);
      }
    }
    sql.execute("PRAGMA application_id = " + APPLICATION_ID);
    sql.execute("PRAGMA user_version = " + steps.size());
    return steps.size();
  }
}
