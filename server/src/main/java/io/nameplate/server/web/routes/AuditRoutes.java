package io.nameplate.server.web.routes;

import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.server.format.CsvFile;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.FileReply;
import io.nameplate.server.web.http.Problem;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The audit trail, as JSON and as CSV. */
public final class AuditRoutes {
  private static final String FILTERS = "?device&user&action&from&until&text";

  private AuditRoutes() {}

  public static void addTo(Api api) {
    api.get(
        "/audit" + FILTERS + "&before&limit",
        "Entries, newest first; before takes the last id of the previous page",
        AuditEntryView[].class,
        request -> {
          long limit = request.query("limit", 100);
          if (limit < 1 || limit > AuditQuery.MAX_LIMIT) {
            throw new Problem(400, "'limit' is from 1 to " + AuditQuery.MAX_LIMIT);
          }
          LabelLanguage language = LabelLanguage.of(request);
          return request.plant().audit().find(request.actor(), query(request, (int) limit)).stream()
              .map(entry -> AuditEntryView.of(request.plant(), entry, language))
              .toList();
        });
    api.get(
        "/audit.csv" + FILTERS,
        "All entries that match, as CSV",
        FileReply.class,
        request -> {
          AuditQuery query = query(request, 1000);
          return new FileReply("audit.csv", CsvFile.MEDIA_TYPE, out -> export(request, query, out));
        });
  }

  private static void export(ApiRequest request, AuditQuery query, OutputStream out)
      throws IOException {
    CsvFile csv = new CsvFile(out);
    csv.printRecord(
        Stream.of(
            "id",
            "time",
            "user",
            "door",
            "action",
            "device",
            "subject",
            "oldValue",
            "newValue",
            "outcome",
            "detail"));
    AuditTrail audit = request.plant().audit();
    for (List<AuditEntry> page = audit.find(request.actor(), query);
        !page.isEmpty();
        page = audit.find(request.actor(), query.below(page.get(page.size() - 1).id()))) {
      for (AuditEntry entry : page) {
        csv.printRecord(
            Stream.<@Nullable Object>of(
                    entry.id(),
                    entry.time(),
                    entry.user(),
                    entry.door(),
                    entry.action(),
                    entry.device(),
                    entry.subject(),
                    entry.oldValue(),
                    entry.newValue(),
                    entry.outcome(),
                    entry.detail())
                .map(CsvFile::cell));
      }
    }
    csv.flush();
  }

  @SuppressWarnings("NullAway") // JDK 17 hides the annotation on a nested type of another module
  private static AuditQuery query(ApiRequest request, int limit) {
    return new AuditQuery(
        request.query("device"),
        request.query("user"),
        request.query("action", AuditEntry.Action.class).orElse(null),
        request.instant("from"),
        request.instant("until"),
        request.query("text"),
        request.query("before", Long.MAX_VALUE),
        limit);
  }
}
