package io.nameplate.host.store;

import java.sql.SQLException;

/**
 * A server's standing in its pair. Each promotion has a higher term than all before it, and the
 * server with the highest is the primary. Terms only rise, so two rows merge without loss.
 *
 * @param configuredPrimary the role that the configuration gave when this was stored
 * @param term 0 for a configured primary, and -1 for a standby that was never promoted
 * @param peerTerm the highest under which the peer was seen to be the primary
 */
public record PairRow(boolean configuredPrimary, long term, long peerTerm) {
  /** Another role in the configuration overrules what is stored. */
  public static PairRow load(Sql sql, boolean configuredPrimary) throws SQLException {
    PairRow stored =
        sql
            .list(
                row ->
                    new PairRow(
                        row.getBoolean("configured_primary"),
                        row.getLong("term"),
                        row.getLong("peer_term")),
                "SELECT * FROM pair")
            .stream()
            .findFirst()
            .orElse(null);
    return stored != null
            && (stored.configuredPrimary == configuredPrimary
                || stored.isPrimary() == configuredPrimary)
        ? new PairRow(configuredPrimary, stored.term, stored.peerTerm)
        : new PairRow(configuredPrimary, configuredPrimary ? 0 : -1, 0);
  }

  public boolean isPrimary() {
    return term >= peerTerm;
  }

  public PairRow with(long ownTerm, long otherTerm) {
    return new PairRow(configuredPrimary, Math.max(term, ownTerm), Math.max(peerTerm, otherTerm));
  }

  public PairRow with(PairRow other) {
    return with(other.term, other.peerTerm);
  }

  /** Writes nothing if it is stored already. */
  public int save(Sql sql) throws SQLException {
    return sql.update(
        "INSERT OR REPLACE INTO pair SELECT 1, ?, ?, ? EXCEPT SELECT * FROM pair",
        configuredPrimary,
        term,
        peerTerm);
  }
}
