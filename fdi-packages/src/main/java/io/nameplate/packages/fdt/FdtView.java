package io.nameplate.packages.fdt;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.model.Variable;
import io.nameplate.packages.Description;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.eds.EdsCompiler;
import io.nameplate.packages.eds.EdsFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A description as an FDT tool sees it.
 *
 * @param definitions every Param of the EDS, then the members that are not a whole Param
 */
public record FdtView(Communication communication, List<Definition> definitions) {
  /** What a value means; {@code link} is the attribute that holds it alone. */
  public record Definition(Variable variable, @Nullable Header link) {
    public String id() {
      return variable.name();
    }
  }

  public FdtView {
    definitions = List.copyOf(definitions);
  }

  /** Reads the description's EDS anew. With no EDS there are no connections and no channels. */
  public static FdtView of(Description description) {
    Eds eds = Eds.of(description).orElse(null);
    if (eds == null) {
      EdsFile none = new EdsFile(List.of());
      return new FdtView(
          new Communication(
              BusCategory.of(none),
              Communication.Capacity.of(none),
              List.of(),
              List.of(),
              List.of()),
          List.of());
    }
    // Not the description's own model, in which an EDD may have taken over names and locations.
    ChannelView channels = new ChannelView(eds, EdsCompiler.compile(eds).description());
    ConnectionView connections = new ConnectionView(eds, channels);
    return new FdtView(
        new Communication(
            BusCategory.of(eds.file()),
            Communication.Capacity.of(eds.file()),
            connections.connections(),
            connections.masterSlave(),
            channels.all()),
        channels.definitions());
  }
}
