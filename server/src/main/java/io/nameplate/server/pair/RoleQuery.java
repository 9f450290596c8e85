package io.nameplate.server.pair;

import io.nameplate.edd.source.SourceText;
import io.nameplate.host.write.PairRole;
import io.nameplate.host.write.PeerAnswer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.AdditionalParametersType;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.FindServersResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.KeyValuePair;

/**
 * How the servers of a pair tell each other their roles: as additional parameters in the answer to
 * FindServers, which needs no user and no trusted certificate.
 */
final class RoleQuery {
  /** Asked for as a server's URI, so that other clients get the plain answer. */
  static final String URI = "urn:nameplate:pair";

  private static final QualifiedName PRIMARY = new QualifiedName(0, URI + ":primary");
  private static final QualifiedName TERM = new QualifiedName(0, URI + ":term");

  private RoleQuery() {}

  static ExtensionObject header(PairRole role) {
    return ExtensionObject.encode(
        DefaultEncodingContext.INSTANCE,
        new AdditionalParametersType(
            new KeyValuePair[] {
              new KeyValuePair(PRIMARY, new Variant(role.isPrimary())),
              new KeyValuePair(TERM, new Variant(role.term()))
            }));
  }

  static PeerAnswer answerIn(FindServersResponse response) {
    ExtensionObject header = response.getResponseHeader().getAdditionalHeader();
    Map<QualifiedName, Variant> told = new HashMap<>();
    if (header != null
        && !header.isNull()
        && header.decode(DefaultEncodingContext.INSTANCE)
            instanceof AdditionalParametersType parameters) {
      Stream.ofNullable(parameters.getParameters())
          .flatMap(Stream::of)
          .forEach(each -> told.put(each.getKey(), each.getValue()));
    }
    String uri =
        Stream.ofNullable(response.getServers())
            .flatMap(Stream::of)
            .map(ApplicationDescription::getApplicationUri)
            .filter(Objects::nonNull)
            .findFirst()
            .map(SourceText::printable)
            .orElse("");
    // A term so high that no promotion could outrank it is none of ours.
    return told.getOrDefault(PRIMARY, Variant.NULL_VALUE).value() instanceof Boolean primary
            && told.getOrDefault(TERM, Variant.NULL_VALUE).value() instanceof Long term
            && term < Long.MAX_VALUE / 2
        ? new PeerAnswer(
            primary ? PeerAnswer.State.PRIMARY : PeerAnswer.State.STANDBY, term, uri, "")
        : new PeerAnswer(PeerAnswer.State.UNPAIRED, 0, "", "");
  }
}
