package io.nameplate.host;

import java.util.List;

/**
 * What a user says about one download, by names or labels.
 *
 * @param include the commands and outputs to write, which are otherwise held back
 * @param exclude what to leave out, besides the device's own list
 */
public record Selection(List<String> include, List<String> exclude) {
  public static final Selection DEFAULT = new Selection(List.of(), List.of());

  public Selection {
    include = List.copyOf(include);
    exclude = List.copyOf(exclude);
  }
}
