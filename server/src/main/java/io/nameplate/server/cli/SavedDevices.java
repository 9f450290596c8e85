package io.nameplate.server.cli;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.host.HostException;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.config.BackupEntry;
import io.nameplate.server.config.BackupReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that choose a backup, and which device each of its entries is for. */
final class SavedDevices {
  @Parameters(index = "0", paramLabel = "FILE", description = "A file that 'backup' wrote.")
  Path file;

  @Parameters(index = "1..*", paramLabel = "DEVICE", description = "None means all in the file.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "NAME",
      description = "Takes this entry of the file for the devices named, whatever their own names.")
  @Nullable String from;

  /** The entries, by the names of the devices that they are meant for. */
  Map<String, BackupEntry> read(Subcommand command) {
    if (from != null && names.isEmpty()) {
      throw command.usage("--from needs the name of a DEVICE");
    }
    Map<String, BackupEntry> all = BackupReader.read(file);
    Map<String, BackupEntry> chosen = new LinkedHashMap<>();
    for (String name : names.isEmpty() ? all.keySet() : names) {
      BackupEntry entry = all.get(requireNonNullElse(from, name));
      if (entry == null) {
        throw new HostException(
            file
                + " has no device "
                + requireNonNullElse(from, name)
                + "; --from chooses one of "
                + all.keySet().stream().limit(10).toList());
      }
      chosen.put(name, entry);
    }
    if (chosen.isEmpty()) {
      throw new HostException(file + " holds no device");
    }
    return chosen;
  }
}
