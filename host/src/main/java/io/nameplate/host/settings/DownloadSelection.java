package io.nameplate.host.settings;

import java.util.List;

/**
 * What a user says about one download, by names or labels.
 *
 * @param include the commands and outputs to write, which are otherwise held back
 * @param exclude what to leave out, besides the device's own list
 */
public record DownloadSelection(List<String> include, List<String> exclude) {
  public static final DownloadSelection DEFAULT = new DownloadSelection(List.of(), List.of());

  public DownloadSelection {
    include = List.copyOf(include);
    exclude = List.copyOf(exclude);
  }
}
