package io.nameplate.server.enip.fdi;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.HeaderText;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.HostException;
import io.nameplate.server.format.XmlText;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** One Transfer of FDI's generic protocol, checked and converted before anything is sent. */
public final class GenericTransfer {
  private static final int MAX_HEADER = 1 << 16;

  private final CipRequest request;
  private final ByteConversion response;
  private final boolean secret;

  /**
   * What the device answered.
   *
   * @param codes the general status, then the extended status words as they were received
   * @param misfit why the data does not have the types that were asked for, and is left out
   */
  public record Answer(Bytes data, Bytes codes, @Nullable String misfit) {}

  /** Throws {@link IllegalArgumentException} with the fault. */
  public GenericTransfer(
      HeaderText header,
      Bytes data,
      List<EddDataTypeInfo> requestTypes,
      List<EddDataTypeInfo> responseTypes) {
    request =
        new CipRequest(
            header.header().service(),
            header.header().path(),
            new ByteConversion(requestTypes, header.request()).toDevice(data));
    response = new ByteConversion(responseTypes, header.reply());
    secret = requestTypes.stream().anyMatch(each -> each.type() == EddDataType.PASSWORD);
  }

  /** Throws {@link IllegalArgumentException} with the fault. */
  public static HeaderText header(String text) {
    if (text.length() > MAX_HEADER) {
      throw new IllegalArgumentException("a header has at most " + MAX_HEADER + " characters");
    }
    return HeaderText.parse(text);
  }

  /**
   * Reads the {@code sendData} of direct access. Throws {@link IllegalArgumentException} with the
   * fault.
   */
  public static GenericTransfer ofXml(String text) {
    Element root;
    try {
      root = XmlText.parse(text, "sendData");
    } catch (HostException malformed) {
      throw new IllegalArgumentException(malformed.getMessage(), malformed);
    }
    Map<String, List<EddDataTypeInfo>> types =
        Map.of("RequestDataTypes", new ArrayList<>(), "ResponseDataTypes", new ArrayList<>());
    for (Element list : XmlText.children(root)) {
      List<EddDataTypeInfo> items = types.get(list.getLocalName());
      if (items == null) {
        throw new IllegalArgumentException("sendData has no element " + list.getLocalName());
      }
      // The standard's form is not at hand, so a list may also be given as one element per item.
      (list.hasAttribute("EddDataType") ? List.of(list) : XmlText.children(list))
          .forEach(item -> items.add(typeOf(item)));
    }
    String data = root.getAttribute("RequestData");
    if (!data.matches("[\\s\\p{XDigit}]*+") || data.replaceAll("\\s", "").length() % 2 != 0) {
      throw new IllegalArgumentException("RequestData is pairs of hexadecimal digits");
    }
    return new GenericTransfer(
        header(root.getAttribute("Header")),
        Bytes.hex(data),
        requireNonNull(types.get("RequestDataTypes")),
        requireNonNull(types.get("ResponseDataTypes")));
  }

  /** The {@code receiveData} of direct access. */
  public static String toXml(Answer answer) {
    HexFormat hex = HexFormat.of().withUpperCase();
    return XmlText.text(
        XmlText.root(
            null,
            "receiveData",
            "ResponseData",
            hex.formatHex(answer.data().toArray()),
            "RESPONSE_CODES",
            hex.formatHex(answer.codes().toArray())));
  }

  /** Sends it once. Fails with a {@link HostException} if it is refused or the device is silent. */
  public CompletableFuture<Answer> send(Actor actor, Device device) {
    return device
        .raw()
        .send(actor, request, secret)
        .thenApply(
            result -> {
              CipReply reply = (CipReply) result.reply();
              if (reply == null) {
                throw new HostException(result.status());
              }
              return answer(reply);
            });
  }

  private Answer answer(CipReply reply) {
    ByteWriter codes = new ByteWriter().u8(reply.status().general());
    reply.status().extended().forEach(codes::u16);
    try {
      return new Answer(response.toHost(reply.data()), codes.toBytes(), null);
    } catch (IllegalArgumentException misfit) {
      // The data of an error need not have the form of a success.
      return new Answer(
          Bytes.EMPTY, codes.toBytes(), reply.status().isSuccess() ? misfit.getMessage() : null);
    }
  }

  private static EddDataTypeInfo typeOf(Element item) {
    String size = item.getAttribute("Size").strip();
    if (!size.matches("\\d{1,10}")) {
      throw new IllegalArgumentException(
          "each " + item.getLocalName() + " needs an EddDataType and a decimal Size");
    }
    return new EddDataTypeInfo(
        EddDataType.parse(item.getAttribute("EddDataType").strip()), Long.parseLong(size));
  }
}
