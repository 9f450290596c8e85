package io.nameplate.edd;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.eddl.Edd;
import io.nameplate.edd.eddl.Eddl;
import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.source.SourceFiles;
import io.nameplate.edd.source.SourceText;
import io.nameplate.transport.channel.DeviceChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The folder of scripts, and EDDL that is compiled with the files in its {@code lib}. */
public final class Scripts {
  private static final Path FOLDER = Path.of("src/test/resources/scripts");
  public static final SourceFiles LIBRARY = SourceFiles.of(filesIn(FOLDER.resolve("lib"), "lib/"));

  private Scripts() {}

  static List<SourceText> all() {
    return filesIn(FOLDER, "");
  }

  /** Compiles text that may use the macros of {@code lib/commands.h}, and has no errors. */
  public static DeviceDescription compile(String text) {
    Edd edd =
        Eddl.compile(new SourceText("test.edd", "#include \"lib/commands.h\"\n" + text), LIBRARY);
    assertThat(edd.diagnostics()).noneMatch(Diagnostic::isError);
    return edd.description();
  }

  public static CommandExecutor executor(String text, DeviceChannel device) {
    return new CommandExecutor(
        new Parameters(compile(text), null), device, false, InstantSource.fixed(Instant.EPOCH));
  }

  private static List<SourceText> filesIn(Path folder, String prefix) {
    try (Stream<Path> files = Files.list(folder)) {
      List<SourceText> texts = new ArrayList<>();
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        texts.add(SourceText.decode(prefix + file.getFileName(), Files.readAllBytes(file)));
      }
      return texts;
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }
}
