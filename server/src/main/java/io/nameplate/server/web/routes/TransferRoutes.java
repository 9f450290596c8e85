package io.nameplate.server.web.routes;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Effect;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Binding;
import io.nameplate.host.Comparison;
import io.nameplate.host.Device;
import io.nameplate.host.Role;
import io.nameplate.host.SettingValues;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.settings.Transfer;
import io.nameplate.host.settings.Transfers;
import io.nameplate.server.config.BackupEntry;
import io.nameplate.server.config.BackupReader;
import io.nameplate.server.config.ConfigurationException;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.Problem;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Uploads, and downloads of offline values, snapshots and backup files. */
public final class TransferRoutes {
  private static final String OFFLINE = "offline";
  private static final String BACKUP = "backup";

  /** For the transfers that took the lock here, when it is given back. */
  private final Map<Transfer, CompletableFuture<?>> endings =
      Collections.synchronizedMap(new WeakHashMap<>());

  /**
   * What to download.
   *
   * @param from {@code offline}, {@code snapshot:ID}, {@code device:NAME} or {@code backup}
   * @param backup the text of the file
   * @param plan from a preview; the download is then refused if it would write anything else
   * @param include the commands and outputs to write, which are otherwise held back
   * @param exclude what to leave out, besides the device's own list
   * @param otherRevision whether to take settings of another major revision, where they lie at the
   *     same place
   */
  public record Source(
      String from,
      @Nullable String backup,
      @Nullable String plan,
      @Nullable List<String> include,
      @Nullable List<String> exclude,
      @Nullable Boolean otherRevision) {
    DownloadSelection selection() {
      return new DownloadSelection(
          requireNonNullElse(include, List.of()), requireNonNullElse(exclude, List.of()));
    }
  }

  /**
   * The setting's left is what the receiving side had, and its right what was sent.
   *
   * @param heldBack why it is skipped although it differs, if {@code include} can name it
   */
  public record Step(Transfer.Step step, SettingView setting, @Nullable Effect heldBack) {}

  /**
   * @param device changes when the device is replaced or described anew
   * @param warning says that the source is empty or has gaps, and why; else empty
   */
  record Preview(String plan, String device, List<Step> steps, String warning) {}

  record Progress(
      int id, boolean ended, double progress, @Nullable String failure, List<Step> steps) {}

  public void addTo(Api api) {
    api.post(
        "/devices/{device}/upload",
        "Starts to copy the device's values into its offline values",
        Progress.class,
        request -> start(request, () -> request.device().transfers().upload(request.actor())));
    api.post(
        "/devices/{device}/download/preview",
        "What a download would write; writes nothing",
        Source.class,
        Preview.class,
        TransferRoutes::preview);
    api.post(
        "/devices/{device}/download",
        "Starts to write offline values or saved settings to the device",
        Source.class,
        Progress.class,
        (request, source) -> download(request, source));
    api.get(
        "/devices/{device}/transfer",
        "The latest upload or download",
        Progress.class,
        request ->
            progress(
                request,
                request
                    .device()
                    .transfers()
                    .latest()
                    .orElseThrow(() -> Problem.notFound("transfer yet"))));
  }

  private static Object preview(ApiRequest request, Source source) {
    Device device = request.device();
    return values(request, source)
        .thenCompose(
            values ->
                device
                    .transfers()
                    .preview(request.actor(), values, source.selection())
                    .thenApply(
                        results ->
                            new Preview(
                                plan(device, results),
                                PreviewDigest.of(device, List.of()),
                                steps(request, results),
                                values.warning())));
  }

  private Object download(ApiRequest request, Source source) {
    Device device = request.device();
    Transfers transfers = device.transfers();
    return start(
        request,
        () ->
            values(request, source)
                .thenCompose(
                    values ->
                        confirmed(request, values, source)
                            .thenCompose(
                                same ->
                                    source.from().equals(OFFLINE)
                                        ? transfers.download(request.actor(), source.selection())
                                        : transfers.restore(
                                            request.actor(),
                                            values,
                                            source.selection(),
                                            source.from().replace(':', ' ')))));
  }

  private static CompletableFuture<?> confirmed(
      ApiRequest request, SettingValues values, Source source) {
    Device device = request.device();
    String plan = source.plan();
    return plan == null
        ? completedFuture(true)
        : device
            .transfers()
            .preview(request.actor(), values, source.selection())
            .thenAccept(results -> PreviewDigest.require(plan, plan(device, results)));
  }

  private Object start(ApiRequest request, Supplier<CompletableFuture<Transfer>> start) {
    return LockedWork.start(
            request, request.actor().role().includes(Role.ENGINEER), start, Transfer::done)
        .thenApply(
            job -> {
              endings.put(job.work(), job.ended());
              return progress(request, job.work());
            });
  }

  private Progress progress(ApiRequest request, Transfer transfer) {
    Status status =
        endings.getOrDefault(transfer, transfer.done()).isDone()
            ? transfer.done().getNow(null)
            : null;
    return new Progress(
        transfer.id(),
        status != null,
        transfer.progress(),
        status == null || !status.isBad() ? null : status.detail(),
        status == null ? List.of() : steps(request, transfer.results()));
  }

  public static List<Step> steps(ApiRequest request, List<Transfer.Result> results) {
    Binding binding = request.device().binding();
    LabelLanguage language = LabelLanguage.of(request);
    return results.stream()
        .map(
            each ->
                new Step(
                    each.step(),
                    SettingView.of(
                        binding,
                        language,
                        each.name(),
                        each.before(),
                        each.wanted(),
                        each.status().detail()),
                    each.heldBack()))
        .toList();
  }

  /** A digest of what would be written. */
  private static String plan(Device device, List<Transfer.Result> preview) {
    return PreviewDigest.of(
        device,
        preview.stream()
            .filter(each -> each.step() == Transfer.Step.DIFFERS)
            .map(each -> each.name() + "=" + each.wanted())
            .toList());
  }

  public static CompletableFuture<SettingValues> values(ApiRequest request, Source source) {
    return saved(request, source)
        .thenApply(
            values ->
                Objects.equals(source.otherRevision(), true)
                    ? request.device().acceptingRevisionOf(values)
                    : values);
  }

  private static CompletableFuture<SettingValues> saved(ApiRequest request, Source source) {
    Device device = request.device();
    if (!source.from().equals(BACKUP)) {
      return Comparison.side(request.plant(), device, source.from());
    }
    try {
      Map<String, BackupEntry> entries =
          BackupReader.parse(Path.of("the backup"), requireNonNullElse(source.backup(), ""));
      BackupEntry entry =
          entries.size() == 1 ? entries.values().iterator().next() : entries.get(device.name());
      if (entry == null) {
        throw new Problem(400, "the backup holds no device named " + device.name());
      }
      return completedFuture(entry.valuesFor(device.binding()));
    } catch (ConfigurationException wrong) {
      throw new Problem(400, String.valueOf(wrong.getMessage()));
    }
  }
}
