package io.nameplate.server.fdt;

import io.nameplate.host.Device;
import io.nameplate.packages.Description;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One protocol's part of IEC 62453. */
public interface FdtProfile {
  /**
   * What a user asks of a file.
   *
   * @param file its path, or that of its archive and then {@code !/} and its own
   * @param node the device's address; may be empty
   */
  record Export(
      String file,
      boolean channels,
      String node,
      @Nullable String connection,
      @Nullable String head) {}

  boolean serves(Device device);

  /** The record that {@link #view} gives. */
  Class<?> viewType();

  CompletableFuture<?> view(Device device);

  /** The root element of {@link #node}. */
  String nodeName();

  CompletableFuture<String> node(Device device);

  String channels(Device device);

  /** Whether a description has the file that {@link #export} needs. */
  boolean exports(Description description);

  /**
   * Throws {@link IllegalArgumentException}, with words for the user, if the file lacks what is
   * asked.
   */
  String export(Description description, Export wanted);
}
