package io.nameplate.transport.enip.cyclic;

import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.ExtendedStatus;
import io.nameplate.transport.cip.GeneralStatus;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;

/** Says in words why a device refused an input connection, and what may help. */
final class InputRefusals {
  private InputRefusals() {}

  static String explain(CipStatus status) {
    String words =
        status.is(GeneralStatus.SERVICE_NOT_SUPPORTED)
            ? "it has no I/O connections, or none of this size"
            : Arrays.stream(ExtendedStatus.values())
                .filter(status::is)
                .findFirst()
                .map(known -> words(known, status))
                .orElse("");
    return "the device refused the connection: "
        + (words.isEmpty() ? status : words + " [" + status + "]");
  }

  private static String words(ExtendedStatus known, CipStatus status) {
    String wanted =
        status.extended().size() > 1
            ? "; it wants "
                + status.extended().get(1)
                + " bytes, counting the sequence count and any header"
            : "";
    return switch (known) {
      case OWNERSHIP_CONFLICT ->
          "another originator holds this connection, or has configured the device otherwise";
      case TARGET_NOT_CONFIGURED, INVALID_CONFIGURATION_SIZE ->
          "it waits for a controller to configure it";
      case NON_LISTEN_ONLY_CONNECTION_NOT_OPENED ->
          "a listen-only connection needs a controller's multicast connection, and there is none";
      case OUT_OF_CONNECTIONS, OBJECT_OUT_OF_CONNECTIONS, NO_BUFFER_MEMORY ->
          "all its connections are in use";
      case RPI_NOT_SUPPORTED, RPI_NOT_ACCEPTABLE, NO_NETWORK_BANDWIDTH ->
          "it cannot produce at this RPI; " + otherRpi(status);
      case MISMATCHED_MULTICAST_SIZE,
          MISMATCHED_MULTICAST_FIXED_OR_VARIABLE,
          MISMATCHED_MULTICAST_PRIORITY,
          MISMATCHED_MULTICAST_TRANSPORT_CLASS,
          MISMATCHED_MULTICAST_PRODUCTION_TRIGGER,
          MISMATCHED_MULTICAST_PRODUCTION_INHIBIT_TIME ->
          "it multicasts these inputs on other terms already; try point-to-point";
      case INCOMPATIBLE_MULTICAST_RPI ->
          "it multicasts these inputs at another RPI already; use the controller's";
      case VENDOR_OR_PRODUCT_CODE_MISMATCH, DEVICE_TYPE_MISMATCH, REVISION_MISMATCH ->
          "the electronic key does not fit it";
      case INVALID_CONNECTION_SIZE, INVALID_TARGET_TO_ORIGINATOR_SIZE ->
          "its inputs have another size than the EDS gives" + wanted;
      case INVALID_ORIGINATOR_TO_TARGET_SIZE ->
          "it expects more than a heartbeat, and no outputs are ever sent" + wanted;
      case INVALID_TARGET_TO_ORIGINATOR_TYPE, NO_OFF_SUBNET_MULTICAST ->
          "it cannot send its inputs this way; change between multicast and point-to-point";
      case TRANSPORT_CLASS_AND_TRIGGER_NOT_SUPPORTED, INVALID_CONNECTION_PARAMETER ->
          "it does not take the terms that the EDS gives";
      case INVALID_APPLICATION_PATH,
          INVALID_CONFIGURATION_PATH,
          INVALID_CONFIGURATION_APPLICATION_PATH,
          INVALID_CONSUMING_APPLICATION_PATH,
          INVALID_PRODUCING_APPLICATION_PATH,
          INCONSISTENT_APPLICATION_PATHS,
          INVALID_SEGMENT_IN_CONNECTION_PATH ->
          "it does not have the assemblies that the EDS names, or is set up for others";
      case UNCONNECTED_REQUEST_TIMED_OUT,
          PORT_NOT_AVAILABLE,
          LINK_ADDRESS_NOT_VALID,
          NETWORK_LINK_OFFLINE ->
          "the route does not reach it";
      default -> "";
    };
  }

  /** After the code come the kinds of limit, and then an RPI in microseconds for each direction. */
  private static String otherRpi(CipStatus status) {
    List<Integer> words = status.extended();
    if (!status.is(ExtendedStatus.RPI_NOT_ACCEPTABLE) || words.size() < 6) {
      return "try the controller's, or a longer one";
    }
    long micros = words.get(4) | (long) words.get(5) << 16;
    return "it offers "
        + BigDecimal.valueOf(micros, 3).stripTrailingZeros().toPlainString()
        + " ms, which 'cyclic.rpi' can ask for";
  }
}
