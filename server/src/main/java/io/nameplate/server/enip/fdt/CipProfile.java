package io.nameplate.server.enip.fdt;

import io.nameplate.host.Device;
import io.nameplate.packages.Description;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.fdt.Communication;
import io.nameplate.packages.fdt.FdtView;
import io.nameplate.server.fdt.FdtProfile;
import java.util.concurrent.CompletableFuture;

/** IEC 62453-302. A device without an EDS, of whichever protocol, has an empty view. */
public final class CipProfile implements FdtProfile {
  static final String NODE = "x-schema:FDTCIPDTMParameterSchema.xml";
  static final String CHANNEL = "x-schema:FDTCIPChannelParameterSchema.xml";
  static final String COMMUNICATION = "x-schema:FDTCIPCommunicationSchema.xml";

  @Override
  public boolean serves(Device device) {
    return true;
  }

  @Override
  public Class<?> viewType() {
    return Communication.class;
  }

  @Override
  public CompletableFuture<?> view(Device device) {
    return CompletableFuture.completedFuture(
        FdtView.of(device.binding().description()).communication());
  }

  @Override
  public String nodeName() {
    return "CIPNode";
  }

  @Override
  public CompletableFuture<String> node(Device device) {
    return FdtExport.node(device);
  }

  @Override
  public String channels(Device device) {
    return FdtExport.channels(device.binding().description());
  }

  @Override
  public boolean exports(Description description) {
    return Eds.of(description).isPresent();
  }

  @Override
  public String export(Description description, Export wanted) {
    String connection = wanted.connection();
    if (wanted.head() != null) {
      throw new IllegalArgumentException("--head is only for a GSDML file");
    }
    if (connection != null
        && FdtView.of(description).communication().connections().stream()
            .noneMatch(each -> FdtExport.names(connection, each))) {
      throw new IllegalArgumentException(
          wanted.file() + " has no " + connection + "; inspect lists its connections");
    }
    return wanted.channels()
        ? FdtExport.channels(description)
        : FdtExport.node(description, wanted.node(), connection);
  }
}
