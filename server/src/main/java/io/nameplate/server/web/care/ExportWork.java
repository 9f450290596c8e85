package io.nameplate.server.web.care;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.SettingValues;
import io.nameplate.server.config.BackupEntry;
import io.nameplate.server.config.BackupReader;
import io.nameplate.server.config.BackupWriter;
import io.nameplate.server.web.http.FileReply;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** Gathers the devices' settings in one backup file. */
final class ExportWork implements JobWork {
  /** Leaves room for the file's first and last lines. */
  private static final int MAX_BYTES = BackupReader.MAX_BYTES - 1024;

  private final Map<String, String> parts = new TreeMap<>();
  private final Executor background;
  private long bytes;

  ExportWork(Executor background) {
    this.background = background;
  }

  @Override
  public String kind() {
    return "export";
  }

  @Override
  public String subject() {
    return "";
  }

  @Override
  public CompletableFuture<JobResult> run(Actor actor, Device device) {
    return device
        .transfers()
        .readBetweenPolls()
        .thenApplyAsync(values -> add(device, values), background);
  }

  synchronized boolean isEmpty() {
    return parts.isEmpty();
  }

  synchronized FileReply file() {
    List<String> all = List.copyOf(parts.values());
    return new FileReply(
        "settings.yaml",
        "application/yaml",
        out -> out.write(BackupWriter.yamlOfParts(all).getBytes(UTF_8)));
  }

  private JobResult add(Device device, SettingValues values) {
    if (values.gaveNothing()) {
      return JobResult.failed(device, "not in the file: none of its settings could be read");
    }
    if (!keep(
        device.name(),
        BackupWriter.yamlPart(device.name(), BackupEntry.of(device.binding(), values)))) {
      return JobResult.failed(
          device,
          "not in the file, which has reached "
              + (BackupReader.MAX_BYTES >> 20)
              + " MiB; export fewer devices at a time");
    }
    String text = CompareWork.settings(values.saved().size()) + " in the file";
    List<String> doubts = BackupWork.doubts(device, values.warning());
    return doubts.isEmpty()
        ? JobResult.done(device, text)
        : JobResult.check(device, text + "; " + String.join("; ", doubts));
  }

  private synchronized boolean keep(String device, String part) {
    int size = part.getBytes(UTF_8).length;
    if (bytes + size > MAX_BYTES) {
      return false;
    }
    bytes += size;
    parts.put(device, part);
    return true;
  }
}
