package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.Attachment;
import io.nameplate.packages.Description;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What an EDS says, in the file's order. {@code file} keeps all of it, also what is not understood.
 *
 * @param links the attribute that holds a Param alone: its link path, or its Parameter instance
 */
public record Eds(
    SourceText source,
    EdsFile file,
    Device device,
    Map<Keyword, Param> params,
    Map<Keyword, Header> links,
    Map<Keyword, Assembly> assemblies,
    Map<Keyword, EdsVariant> variants,
    List<EdsConnection> connections,
    List<Diagnostic> warnings) {

  /** The {@code [Device]} section, and whether anything in the file marks CIP Safety. */
  public record Device(
      int vendorId,
      int deviceType,
      int productCode,
      int majorRevision,
      int minorRevision,
      String vendorName,
      String productName,
      boolean safety) {}

  /** Throws {@link RefusedException} for a text that is not a usable EDS. */
  public static Eds read(SourceText source) {
    return EdsReader.read(source);
  }

  /** A description's EDS with all its sections and connections, parsed anew at each call. */
  public static Optional<Eds> of(Description description) {
    return textOf(description).map(Eds::read);
  }

  public static Optional<SourceText> textOf(Description description) {
    Description.Product product = description.product();
    return description.attachments().stream()
        .filter(each -> each.kind() == Attachment.Kind.PROTOCOL_SUPPORT)
        .findFirst()
        .filter(
            each ->
                product.protocol().equals(DeviceIdentity.DEFAULT_PROTOCOL)
                    && product.deviceType() != null
                    && description.kind() != Description.Kind.PROFILE)
        .map(each -> SourceText.decode(each.name(), each.content().toArray()));
  }

  /**
   * The bytes of a path, with the defaults of the Params in it; empty if it needs more, such as a
   * symbol.
   */
  public Optional<Bytes> path(String text) {
    try {
      return Optional.of(new PathReader(params).bytes(text));
    } catch (MalformedException open) {
      return Optional.empty();
    }
  }

  /** What an assembly lists or a variant may stand for, one level down. */
  Stream<Keyword> referencesOf(Keyword container) {
    return Stream.concat(
            Stream.ofNullable(assemblies.get(container)).flatMap(each -> each.members().stream()),
            Stream.ofNullable(variants.get(container)).flatMap(EdsVariant::entries))
        .flatMap(member -> Stream.ofNullable(member.reference()));
  }
}
