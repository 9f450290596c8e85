package io.nameplate.server.enip.fdt;

import io.nameplate.edd.value.Status;
import io.nameplate.server.fdt.ElementWriter;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.cip.CipReply;

/** What a communication document is answered with: the content of one {@code FDT} element. */
@FunctionalInterface
interface FdtAnswer {
  void addTo(ElementWriter fdt);

  static FdtAnswer error(String kind, String why) {
    return fdt -> fdt.add("fdt:CommunicationError", "communicationError", kind, "descriptor", why);
  }

  /** Only {@code timeout} means that a request was sent. */
  static FdtAnswer error(Status status) {
    return error(
        switch (status.code()) {
          case NOT_CONNECTED, NOT_FOUND -> "noConnection";
          case NO_COMMUNICATION -> "timeout";
          case LOCKED, BUSY, OVERLOADED -> "busy";
          case NOT_SUPPORTED -> "notSupportedFeature";
          default -> "dtmSpecific";
        },
        status.detail());
  }

  static FdtAnswer of(String reference, CipReply reply) {
    ByteWriter extended = new ByteWriter();
    reply.status().extended().forEach(extended::u16);
    return fdt -> {
      ElementWriter response = fdt.add("DataExchangeResponse", "communicationReference", reference);
      response.add(
          "ServiceResponse",
          "cip:serviceCode",
          reply.service(),
          "statusCode",
          reply.status().general(),
          "extendedStatusCode",
          extended.size() == 0 ? null : extended.toBytes());
      if (!reply.data().isEmpty()) {
        response.add("fdt:CommunicationData", "byteArray", reply.data());
      }
    };
  }
}
