package io.nameplate.host.live;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.source.SourceText;
import io.nameplate.host.Binding;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.LinkState;
import io.nameplate.host.library.ParameterNames;
import io.nameplate.packages.Description;
import io.nameplate.packages.Match;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The log's lines about a device's link. */
final class LinkLog {
  private static final Logger log = LoggerFactory.getLogger(DeviceLink.class);

  private LinkLog() {}

  /** One line for a change of state or description, and none for a failed retry. */
  static void report(
      DeviceSettings settings, Supplier<List<String>> exclusions, Binding before, Binding now) {
    boolean first =
        before.problem().equals(DeviceLink.CONNECTING)
            && !now.problem().equals(DeviceLink.CONNECTING);
    if (!first
        && before.state() == now.state()
        && before.description().id().equals(now.description().id())) {
      return;
    }
    if (now.state() != LinkState.CONNECTED) {
      log.warn(
          "{} at {}: {}: {}", settings.name(), settings.location(), now.state(), now.problem());
      return;
    }
    Match match = now.match();
    log.info(
        "{} at {}: {}, {}",
        settings.name(),
        settings.location(),
        now.state(),
        match.kind() == Match.Kind.GENERIC
            ? "no description fits"
            : SourceText.printable(requireNonNullElse(match.fileName(), "its own parameters"))
                + " ("
                + match.kind()
                + ")");
    if (!match.ties().isEmpty()) {
      log.warn(
          "{}: these fit just as well, and 'description' can pin one: {}",
          settings.name(),
          SourceText.printable(
              match.ties().stream().map(Description::fileName).toList().toString()));
    }
    for (String name : exclusions.get()) {
      if (ParameterNames.matching(now.parameters(), name).isEmpty()) {
        log.warn(
            "{}: exclude: its description has no parameter {}, so it cannot be restored",
            settings.name(),
            SourceText.printable(name));
      }
    }
    String connection = settings.connection();
    if (connection != null
        && match.description().model().connections().keySet().stream()
            .noneMatch(connection::equalsIgnoreCase)) {
      log.warn("{}: its description has no connection {}", settings.name(), connection);
    }
  }

  /** A future would keep a fault to itself. */
  static @Nullable Void failed(String device, Throwable bug) {
    log.error("{}: a change of its link was not taken up", device, bug);
    return null;
  }
}
