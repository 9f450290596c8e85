package io.nameplate.packages.fdt;

import io.nameplate.packages.eds.EdsFile;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * How a controller can exchange data with a product. Throughout, null is what the file does not
 * say.
 */
public record Communication(
    List<BusCategory> busCategories,
    Capacity capacity,
    List<CipConnection> connections,
    List<MasterSlaveConnection> masterSlaveConnections,
    List<Channel> channels) {

  /** How many connections the product can have at once; EM stands for explicit messages. */
  public record Capacity(
      @Nullable Long maxCipConnections,
      @Nullable Long maxIoConnections,
      @Nullable Long maxEmConnections,
      @Nullable Long maxSafetyConnections,
      @Nullable Long maxSafetyInputConnections,
      @Nullable Long maxSafetyOutputConnections) {
    static Capacity of(EdsFile file) {
      BiFunction<String, String, @Nullable Long> count =
          (section, keyword) -> file.value(section, keyword).count(0xFFFF).orElse(null);
      return new Capacity(
          count.apply("Capacity", "MaxCIPConnections"),
          count.apply("Capacity", "MaxIOConnections"),
          count.apply("Capacity", "MaxMsgConnections"),
          count.apply(ConnectionView.SECTION, "MaxSafetyConnections"),
          count.apply(ConnectionView.SECTION, "MaxSafetyInputCnxns"),
          count.apply(ConnectionView.SECTION, "MaxSafetyOutputCnxns"));
    }
  }

  public Communication {
    busCategories = List.copyOf(busCategories);
    connections = List.copyOf(connections);
    masterSlaveConnections = List.copyOf(masterSlaveConnections);
    channels = List.copyOf(channels);
  }
}
