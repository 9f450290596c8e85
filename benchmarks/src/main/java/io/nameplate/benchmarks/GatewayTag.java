package io.nameplate.benchmarks;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.model.Command;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.net.DeviceAddress;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/**
 * A parameter as a gateway's tag list has it. It has the same NodeId in every server.
 *
 * @param bits 0 for all of the reply
 */
record GatewayTag(
    int device, String name, DeviceAddress address, CipPath path, int offset, int bits) {
  static Description description(Path eds) {
    return DescriptionFiles.read(eds).stream()
        .flatMap(loadResult -> loadResult.descriptions().stream())
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(eds + " describes no device"));
  }

  /** Every Param that has a location in the device, at the first of its locations. */
  static List<GatewayTag> of(Description description, DeviceAddress address) {
    Map<String, GatewayTag> tags = new LinkedHashMap<>();
    for (Command command : description.model().commands()) {
      for (Layout.Field field : command.reply().fields()) {
        if (command.operation() == Command.Operation.READ
            && field.variable().matches("Param\\d+")) {
          int bits = field.encoding() instanceof Encoding.Scalar scalar ? scalar.bits() : 0;
          tags.putIfAbsent(
              field.variable(),
              new GatewayTag(
                  0, field.variable(), address, Header.of(command).path(), field.at().bit(), bits));
        }
      }
    }
    return List.copyOf(tags.values());
  }

  static GatewayTag parse(String line) {
    String[] fields = line.split(",", -1);
    return new GatewayTag(
        Integer.parseInt(fields[0]),
        fields[1],
        DeviceAddress.parse(fields[2]),
        CipPath.parse(fields[3]),
        Integer.parseInt(fields[4]),
        Integer.parseInt(fields[5]));
  }

  String line() {
    return device + "," + name + "," + address + "," + path + "," + offset + "," + bits;
  }

  NodeId nodeId() {
    return value().getNodeId();
  }

  ReadValueId value() {
    return BenchmarkClient.online("D" + device, name);
  }
}
