package io.nameplate.server.opcua.session;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.host.Role;
import io.nameplate.server.security.AccessControl;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.transport.TransportProfile;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.BuildInfo;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;

/** Milo's configuration: the endpoints, their security and who may log in. */
public final class Endpoints {
  private static final List<SecurityPolicy> POLICIES =
      List.of(
          SecurityPolicy.Basic256Sha256,
          SecurityPolicy.Aes128_Sha256_RsaOaep,
          SecurityPolicy.Aes256_Sha256_RsaPss);
  private static final String PRODUCT = "urn:nameplate";

  private Endpoints() {}

  public static OpcUaServerConfig configure(
      OpcUaSettings settings, AccessControl accessControl, ClientLimits limits, Sessions sessions) {
    Set<EndpointConfig> endpoints = new LinkedHashSet<>();
    for (String hostname : settings.hostnames()) {
      EndpointConfig.Builder base =
          EndpointConfig.newBuilder()
              .setTransportProfile(TransportProfile.TCP_UASC_UABINARY)
              .setBindAddress(settings.bind())
              .setBindPort(settings.port())
              .setHostname(OpcUaSettings.inUrl(hostname))
              .setPath("")
              .setCertificate(accessControl.certificate().certificate());
      POLICIES.forEach(
          policy ->
              endpoints.add(
                  base.copy()
                      .setSecurityPolicy(policy)
                      .setSecurityMode(MessageSecurityMode.SignAndEncrypt)
                      .addTokenPolicies(tokens(accessControl, policy))
                      .build()));
      if (accessControl.insecure()) {
        // A password is encrypted even here.
        endpoints.add(
            base.copy()
                .setSecurityPolicy(SecurityPolicy.None)
                .setSecurityMode(MessageSecurityMode.None)
                .addTokenPolicies(tokens(accessControl, SecurityPolicy.Basic256Sha256))
                .build());
      }
    }
    String version =
        requireNonNullElse(Endpoints.class.getPackage().getImplementationVersion(), "");
    return OpcUaServerConfig.builder()
        .setApplicationUri(accessControl.certificate().applicationUri())
        .setApplicationName(LocalizedText.english("Nameplate"))
        .setProductUri(PRODUCT)
        .setBuildInfo(
            new BuildInfo(PRODUCT, "Nameplate", "Nameplate", version, "", DateTime.NULL_VALUE))
        .setEndpoints(endpoints)
        .setCertificateManager(Pki.manager(accessControl))
        .setIdentityValidator(new UserTokenValidator(accessControl, sessions))
        .setRoleMapper(identity -> wellKnown(sessions.roleOf(identity)))
        .setLimits(limits)
        .setEncodingLimits(ClientLimits.MESSAGES)
        .build();
  }

  /**
   * The facets that we meet. Milo's default claims a whole server profile, which nobody has tested
   * us against.
   */
  static String[] profiles() {
    String users = "http://opcfoundation.org/UA-Profile/Security/UserToken/Server/";
    return Stream.concat(
            Stream.of(
                TransportProfile.TCP_UASC_UABINARY.getUri(),
                users + "UserNamePassword",
                users + "X509Certificate"),
            POLICIES.stream().map(SecurityPolicy::getUri))
        .toArray(String[]::new);
  }

  private static UserTokenPolicy[] tokens(AccessControl accessControl, SecurityPolicy policy) {
    List<UserTokenPolicy> tokens = new ArrayList<>();
    if (accessControl.anonymous() != null) {
      tokens.add(OpcUaServerConfig.USER_TOKEN_POLICY_ANONYMOUS);
    }
    tokens.add(
        new UserTokenPolicy(
            "username-" + policy.name(), UserTokenType.UserName, null, null, policy.getUri()));
    tokens.add(
        new UserTokenPolicy(
            "certificate-" + policy.name(),
            UserTokenType.Certificate,
            null,
            null,
            policy.getUri()));
    return tokens.toArray(UserTokenPolicy[]::new);
  }

  /**
   * By these Milo guards the standard's own nodes, such as the diagnostics that name each session's
   * user.
   */
  private static List<NodeId> wellKnown(Role role) {
    return role == Role.ADMINISTRATOR
        ? List.of(
            NodeIds.WellKnownRole_Anonymous,
            NodeIds.WellKnownRole_SecurityAdmin,
            NodeIds.WellKnownRole_ConfigureAdmin)
        : List.of(NodeIds.WellKnownRole_Anonymous);
  }
}
