package io.nameplate.server.web.care;

import io.nameplate.edd.value.Status;
import io.nameplate.host.SettingValues;
import io.nameplate.host.settings.ReplacementCheck;
import io.nameplate.host.settings.Replacements;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.Problem;
import io.nameplate.server.web.routes.TransferRoutes;
import io.nameplate.server.web.routes.TransferRoutes.Step;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The steps of a replacement. Its restore is an ordinary download. */
public final class ReplacementRoutes {
  /** {@code device} is the {@code now.text} of the replacement, as it was shown. */
  record Acceptance(String device) {}

  /**
   * The new device as it was shown, and the backup as a download names it.
   *
   * @param from null to finish without a backup
   */
  record Verification(
      String device,
      @Nullable String from,
      @Nullable String backup,
      @Nullable Boolean otherRevision) {}

  /** {@code warning} says that the backup is empty or has gaps; else it is empty. */
  record Verified(
      List<Step> written, int equal, List<Step> leftOut, List<Step> different, String warning) {}

  private ReplacementRoutes() {}

  public static void addTo(Api api) {
    api.get(
        "/devices/{device}/replacement",
        "The step that is due, the old and the new device, and the last good backup",
        Replacements.Standing.class,
        request -> request.device().replacements().standing());
    api.post(
        "/devices/{device}/replacement/accept",
        "Accepts the new device, unless yet another answers by now",
        Acceptance.class,
        Status.class,
        (request, body) -> request.device().replacements().accept(request.actor(), body.device()));
    api.post(
        "/devices/{device}/replacement/check",
        "Holds the new device against a backup; writes nothing",
        Verification.class,
        Verified.class,
        ReplacementRoutes::check);
    api.post(
        "/devices/{device}/replacement/finish",
        "Checks once more, and ends the replacement with a record in the audit trail",
        Verification.class,
        AuditEntry.class,
        ReplacementRoutes::finish);
  }

  private static Object check(ApiRequest request, Verification body) {
    Replacements replacements = request.device().replacements();
    return backup(request, body)
        .thenCompose(
            values ->
                replacements
                    .check(request.actor(), body.device(), values)
                    .thenApply(check -> view(request, check, values.warning())));
  }

  private static Object finish(ApiRequest request, Verification body) {
    Replacements replacements = request.device().replacements();
    String from = body.from();
    return from == null
        ? replacements.finish(request.actor(), body.device(), null, "no backup")
        : backup(request, body)
            .thenCompose(
                values ->
                    replacements.finish(
                        request.actor(),
                        body.device(),
                        values,
                        (from.equals("backup") ? "a file" : from.replace(':', ' '))
                            + (values.serialNumber().isEmpty()
                                ? ""
                                : ", of serial " + values.serialNumber())));
  }

  private static CompletableFuture<SettingValues> backup(ApiRequest request, Verification body) {
    String from = body.from();
    if (from == null || from.equals("online") || from.equals("device:" + request.device().name())) {
      throw new Problem(
          400,
          "'from' must name a backup, such as snapshot:ID; a device cannot be verified against itself");
    }
    return TransferRoutes.values(
        request,
        new TransferRoutes.Source(from, body.backup(), null, null, null, body.otherRevision()));
  }

  private static Verified view(ApiRequest request, ReplacementCheck check, String warning) {
    return new Verified(
        TransferRoutes.steps(request, check.written()),
        check.equal().size(),
        TransferRoutes.steps(request, check.leftOut()),
        TransferRoutes.steps(request, check.different()),
        warning);
  }
}
