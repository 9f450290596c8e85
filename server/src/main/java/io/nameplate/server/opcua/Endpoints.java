package io.nameplate.server.opcua;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.identity.AnonymousIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.UsernameIdentityValidator;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.transport.TransportProfile;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.structured.BuildInfo;

/** Milo's configuration: the endpoints, their security and who may log in. */
final class Endpoints {
  private static final List<SecurityPolicy> POLICIES =
      List.of(
          SecurityPolicy.Basic256Sha256,
          SecurityPolicy.Aes128_Sha256_RsaOaep,
          SecurityPolicy.Aes256_Sha256_RsaPss);
  private static final String PRODUCT = "urn:nameplate";

  private Endpoints() {}

  static OpcUaServerConfig configure(OpcUaSettings settings, Pki pki) {
    Set<EndpointConfig> endpoints = new LinkedHashSet<>();
    for (String hostname : settings.hostnames()) {
      EndpointConfig.Builder base =
          EndpointConfig.newBuilder()
              .setTransportProfile(TransportProfile.TCP_UASC_UABINARY)
              .setBindAddress(settings.bind())
              .setBindPort(settings.port())
              .setHostname(hostname)
              .setPath("")
              .setCertificate(pki.certificate())
              .addTokenPolicies(
                  settings.insecure()
                      ? OpcUaServerConfig.USER_TOKEN_POLICY_ANONYMOUS
                      : OpcUaServerConfig.USER_TOKEN_POLICY_USERNAME);
      POLICIES.forEach(
          policy ->
              endpoints.add(
                  base.copy()
                      .setSecurityPolicy(policy)
                      .setSecurityMode(MessageSecurityMode.SignAndEncrypt)
                      .build()));
      if (settings.insecure()) {
        endpoints.add(
            base.copy()
                .setSecurityPolicy(SecurityPolicy.None)
                .setSecurityMode(MessageSecurityMode.None)
                .build());
      }
    }
    String version =
        requireNonNullElse(Endpoints.class.getPackage().getImplementationVersion(), "");
    return OpcUaServerConfig.builder()
        .setApplicationUri(pki.applicationUri())
        .setApplicationName(LocalizedText.english("Nameplate"))
        .setProductUri(PRODUCT)
        .setBuildInfo(
            new BuildInfo(PRODUCT, "Nameplate", "Nameplate", version, "", DateTime.NULL_VALUE))
        .setEndpoints(endpoints)
        .setCertificateManager(pki.manager())
        .setIdentityValidator(
            settings.insecure()
                ? AnonymousIdentityValidator.INSTANCE
                : new UsernameIdentityValidator(challenge -> false))
        .build();
  }
}
