package io.nameplate.transport.enip.link;

import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.ExtendedStatus;
import io.nameplate.transport.cip.GeneralStatus;

/**
 * What the status of a routed request says of its fate. Routers report under their own service code
 * or under the request's.
 */
final class RouterStatus {
  private static final int LAST_NETWORK_STATUS = 0x08FF;

  private RouterStatus() {}

  /** The router could not reach the device, or heard nothing from it. */
  static boolean isLost(CipStatus status, boolean fromRouter) {
    int detail = status.extended().isEmpty() ? 0 : status.extended().get(0);
    boolean aboutTheWay =
        detail >= ExtendedStatus.CONNECTION_TIMED_OUT.code() && detail <= LAST_NETWORK_STATUS;
    return isConnectionTrouble(status) && (fromRouter || aboutTheWay);
  }

  /** The router has no buffer free just now, which passes. */
  static boolean lacksBuffers(CipReply reply) {
    return reply.status().is(ExtendedStatus.NO_BUFFER_MEMORY)
        || (reply.service() == CipService.UNCONNECTED_SEND
            && reply.status().is(GeneralStatus.RESOURCE_UNAVAILABLE));
  }

  private static boolean isConnectionTrouble(CipStatus status) {
    return status.is(GeneralStatus.CONNECTION_FAILURE) || status.is(GeneralStatus.CONNECTION_LOST);
  }

  /** The route leads nowhere, so the request cannot have arrived. */
  static boolean isUndelivered(CipStatus status) {
    return status.is(ExtendedStatus.PORT_NOT_AVAILABLE)
        || status.is(ExtendedStatus.LINK_ADDRESS_NOT_VALID)
        || status.is(ExtendedStatus.INVALID_SEGMENT_IN_CONNECTION_PATH);
  }

  /** The device may have executed the request, and its reply was dropped on the way back. */
  static boolean leavesInDoubt(CipStatus status, boolean fromRouter) {
    return isConnectionTrouble(status)
        || status.is(GeneralStatus.RESPONSE_PACKET_TOO_LARGE)
        || status.is(GeneralStatus.INVALID_REPLY_RECEIVED)
        || (fromRouter
            && (status.is(GeneralStatus.RESOURCE_UNAVAILABLE)
                || status.is(GeneralStatus.REPLY_DATA_TOO_LARGE)));
  }
}
