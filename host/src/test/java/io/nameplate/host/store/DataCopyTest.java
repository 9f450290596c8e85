package io.nameplate.host.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataCopyTest {
  @TempDir Path folder;

  @Test
  void aCopyMadeDuringChangesHasEachOfThemWholeOrNotAtAll() throws IOException {
    Path data = folder.resolve("data");
    Path copy = folder.resolve("copy");
    try (Store running = Store.open(data)) {
      running.change(sql -> sql.update("CREATE TABLE both_signs (n INTEGER)")).join();
      Runnable addPair =
          () ->
              running
                  .change(
                      sql ->
                          sql.update("INSERT INTO both_signs VALUES (1)")
                              + sql.update("INSERT INTO both_signs VALUES (-1)"))
                  .join();
      addPair.run();
      Files.writeString(Files.createDirectories(data.resolve("pki/own")).resolve("key"), "secret");
      Files.createDirectory(data.resolve("pki/trusted"));
      Files.createSymbolicLink(
          data.resolve("linked"), Files.writeString(folder.resolve("elsewhere"), "kept"));
      CompletableFuture<Void> copying = CompletableFuture.runAsync(() -> DataCopy.make(data, copy));
      while (!copying.isDone()) {
        addPair.run();
      }
      copying.join();
    }
    assertThat(copy.toFile().list()).containsExactlyInAnyOrder("nameplate.db", "pki", "linked");
    assertThat(copy.resolve("pki/trusted")).isDirectory();
    assertThat(copy.resolve("pki/own/key")).hasContent("secret");
    assertThat(Files.isSymbolicLink(copy.resolve("linked"))).isFalse();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(copy)))
        .isEqualTo("rwx------");
    try (Store restored = Store.open(copy)) {
      List<Integer> numbers =
          restored.read(sql -> sql.list(row -> row.getInt(1), "SELECT n FROM both_signs"));
      assertThat(numbers).isNotEmpty();
      assertThat(numbers.stream().mapToInt(n -> n).sum()).isZero();
    }
  }

  @Test
  void aCopyThatCannotBeMadeLeavesNothingBehind() throws IOException {
    Path data = folder.resolve("data");
    Path copy = folder.resolve("copy");
    assertThatThrownBy(() -> DataCopy.make(data, copy)).hasMessageContaining("not a data folder");
    assertThat(data).doesNotExist();
    Store.open(data).close();
    assertThatThrownBy(() -> DataCopy.make(data, folder)).hasMessageContaining("exists already");
    assertThatThrownBy(() -> DataCopy.make(data, data.resolve("copy")))
        .hasMessageContaining("inside the data folder");
    assertThatThrownBy(() -> DataCopy.make(data, copy.resolve("deeper")))
        .hasMessageContaining("no such file or folder");
    Files.createSymbolicLink(data.resolve("up"), folder);
    assertThatThrownBy(() -> DataCopy.make(data, copy)).hasMessageContaining("circle");
    assertThat(folder.toFile().list()).containsExactly("data");
  }
}
