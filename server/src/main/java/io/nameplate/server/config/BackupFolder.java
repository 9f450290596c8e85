package io.nameplate.server.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.SettingValues;
import io.nameplate.host.care.BackupPlan;
import io.nameplate.host.settings.TimedBackup;
import io.nameplate.host.store.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;

/** Keeps a backup file for each device in one folder, which may be under version control. */
public record BackupFolder(Path folder) implements BackupPlan.Copy {
  @Override
  public void save(String device, Binding binding, SettingValues values) {
    Path file = folder.resolve(device + ".yaml");
    byte[] content =
        BackupWriter.yaml(Map.of(device, BackupEntry.of(binding, values))).getBytes(UTF_8);
    try {
      if (Files.isRegularFile(file)) {
        if (Files.size(file) == content.length
            && Arrays.equals(Files.readAllBytes(file), content)) {
          return;
        }
        requireNoLoss(file, device, values);
      }
      Files.createDirectories(folder);
    } catch (IOException failure) {
      throw new HostException("cannot write " + file + ": " + PrivateFiles.cause(failure), failure);
    }
    OutputFiles.replace(file, content);
  }

  /** The file may be older than the database, or have been made by the backup command. */
  private static void requireNoLoss(Path file, String device, SettingValues values) {
    String loss;
    try {
      Map<String, BackupEntry> entries = BackupReader.read(file);
      BackupEntry earlier = entries.get(device);
      if (entries.size() > (earlier == null ? 0 : 1)) {
        loss = "it holds other devices";
      } else {
        loss =
            earlier == null ? null : TimedBackup.whyPartial(values, earlier.items().keySet(), true);
      }
    } catch (ConfigurationException damaged) {
      loss = "it is no backup that can be read";
    }
    if (loss != null) {
      throw new HostException(
          file + " is left as it is, since " + loss + "; move it away to start anew");
    }
  }
}
