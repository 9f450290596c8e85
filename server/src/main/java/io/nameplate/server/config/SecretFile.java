package io.nameplate.server.config;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/**
 * A file that holds one secret. It is read when the secret is needed, so that it can change under a
 * running server, and so that commands which do not need it work for users who may not read it.
 *
 * @param origin the file, line and key that name it
 */
public record SecretFile(Path path, String origin) {
  private static final int MAX_BYTES = 1 << 20;

  static SecretFile of(YamlValue setting, Path folder) {
    if (setting.text().contains("://")) {
      throw setting.error("expected the path of a file, found a URL");
    }
    return new SecretFile(setting.path(folder), setting.place() + ": " + setting.key());
  }

  /** Its one line, or a {@link ConfigurationException} that quotes none of it. */
  public String read() {
    String text;
    try {
      text = YamlFile.text(path, MAX_BYTES);
    } catch (ConfigurationException unreadable) {
      throw new ConfigurationException(origin + ": " + unreadable.getMessage());
    }
    List<String> lines = text.lines().filter(line -> !line.isBlank()).toList();
    if (lines.size() != 1) {
      throw error(lines.isEmpty() ? "is empty" : "has more than one line");
    }
    return lines.get(0);
  }

  /** Adds the place to the {@link IllegalArgumentException} with which a parser refuses it. */
  public <T> T read(Function<String, T> parser) {
    try {
      return parser.apply(read());
    } catch (IllegalArgumentException wrong) {
      throw error(String.valueOf(wrong.getMessage()));
    }
  }

  private ConfigurationException error(String cause) {
    return new ConfigurationException(origin + ": " + path + ": " + cause);
  }
}
