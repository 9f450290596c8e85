package io.nameplate.drivers;

import io.nameplate.packages.Description;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;

/** A description that a device may give of itself. */
public sealed interface DeviceFile {
  /**
   * What a device gave.
   *
   * @param bytes empty if it offers nothing
   * @param lacking what it did not answer, in words; empty if this is all that it has
   */
  record Content(Bytes bytes, String lacking) {
    public static final Content NONE = new Content(Bytes.EMPTY, "");

    public boolean isComplete() {
      return lacking.isEmpty();
    }
  }

  /** The same for all devices that the same file describes, and fit to be a file's name. */
  String name();

  /**
   * Nothing in the device changes. The future fails if the link is lost.
   *
   * @param percent may hear of the progress, once it is known that there is something to fetch
   */
  CompletableFuture<Content> fetch(DeviceChannel channel, IntConsumer percent);

  /** A file like any among the packages, which is fetched if none of those fits. */
  non-sealed interface Whole extends DeviceFile {
    /** One for another product is refused, so that a device cannot describe its neighbours. */
    LoadResult read(byte[] content);
  }

  /** Parameters that are added to whichever description fits. */
  non-sealed interface Addition extends DeviceFile {
    /**
     * Letters and digits that tell apart units with other parameters, such as those with other
     * option cards; empty where all units are alike.
     */
    CompletableFuture<String> variant(DeviceChannel channel);

    /**
     * Gives {@code matched} itself if the content adds nothing.
     *
     * @throws RefusedException if the content is damaged
     */
    Description addTo(Description matched, Bytes content);
  }
}
