package io.nameplate.server.iolink.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.nameplate.edd.model.Variable;
import io.nameplate.packages.Description;
import io.nameplate.packages.iodd.Iodd;
import java.util.Optional;
import java.util.Set;

/** What {@code inspect} adds for an IODD. */
public final class IoddReport {
  private IoddReport() {}

  /** Such as {@code index 60.1}; empty for a description of another kind. */
  public static Optional<String> placeOf(Description description, Variable variable) {
    return Iodd.of(description)
        .map(iodd -> iodd.places().get(variable.name()))
        .map(
            place ->
                "index " + place.index() + (place.subindex() == 0 ? "" : "." + place.subindex()));
  }

  /** Adds to a report that has its parameters. */
  public static void addTo(ObjectNode report, Description description) {
    Iodd iodd = Iodd.of(description).orElse(null);
    if (iodd == null) {
      return;
    }
    Set<String> settings = Set.copyOf(description.model().download());
    report
        .put("vendorName", description.product().vendorName())
        .put("safety", description.product().safety());
    for (JsonNode parameter : report.path("parameters")) {
      String name = parameter.path("name").asText();
      Iodd.Place place = requireNonNull(iodd.places().get(name));
      ((ObjectNode) parameter)
          .put("index", place.index())
          .put("subindex", place.subindex())
          .put("bitOffset", place.bitOffset())
          .put("bitLength", place.bitLength())
          .put("setting", settings.contains(name));
    }
  }
}
