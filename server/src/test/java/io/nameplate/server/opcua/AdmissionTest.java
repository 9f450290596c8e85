package io.nameplate.server.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.host.Role;
import io.nameplate.host.write.Locks;
import io.nameplate.server.security.Holder;
import io.nameplate.server.security.TrustLists;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.SignedIdentityToken;
import org.eclipse.milo.opcua.sdk.client.identity.X509IdentityProvider;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityAlgorithm;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.AnonymousIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.eclipse.milo.opcua.stack.core.util.SignatureUtil;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.LoggerFactory;

/** Who gets a session, and keeps it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AdmissionTest {
  private static final IdentityProvider OBSERVER = SecureRig.user(Role.OBSERVER);
  private static final StatusCode DENIED = new StatusCode(StatusCodes.Bad_UserAccessDenied);

  private Path folder;
  private SecureRig rig;

  @BeforeAll
  void start(@TempDir Path temporary) throws IOException {
    folder = temporary;
    rig = new SecureRig(folder, "");
  }

  @AfterEach
  void disconnect() throws UaException {
    rig.disconnectAll();
    Rig.eventually(() -> assertThat(lockHolder()).isEmpty());
  }

  @AfterAll
  void stop() throws UaException {
    rig.close();
  }

  private Optional<String> lockHolder() {
    return rig.server
        .plant()
        .locks()
        .holder(rig.server.plant().device("AT1"))
        .map(Locks.Holder::user);
  }

  private static void assertEnds(OpcUaClient client) {
    Rig.eventually(
        () ->
            assertThatThrownBy(
                    () ->
                        client
                            .readValuesAsync(
                                0, TimestampsToReturn.Neither, List.of(Rig.id("AT1/Link/State")))
                            .get())
                .hasCauseInstanceOf(UaException.class));
  }

  @Test
  void onlyEncryptedEndpointsForNamedUsersAreOffered() throws Exception {
    assertThat(DiscoveryClient.getEndpoints(rig.server.url()).get())
        .hasSize(3)
        .allSatisfy(
            endpoint -> {
              assertThat(endpoint.getSecurityMode()).isEqualTo(MessageSecurityMode.SignAndEncrypt);
              assertThat(endpoint.getUserIdentityTokens())
                  .extracting(UserTokenPolicy::getTokenType)
                  .containsExactly(UserTokenType.UserName, UserTokenType.Certificate);
            });
    SecureRig.assertFails(
        StatusCodes.Bad_IdentityTokenInvalid,
        () ->
            rig.connect(
                (endpoint, nonce) ->
                    new SignedIdentityToken(
                        new AnonymousIdentityToken(
                            endpoint.getUserIdentityTokens()[0].getPolicyId()),
                        new SignatureData(null, null))));
  }

  @ParameterizedTest
  @EnumSource(names = {"Basic256Sha256", "Aes128_Sha256_RsaOaep", "Aes256_Sha256_RsaPss"})
  void eachPolicyAdmitsByPasswordAndByCertificate(SecurityPolicy policy) throws UaException {
    Holder card = Holder.client(policy.name());
    rig.beside.users().add(SecureRig.ADMIN, card.name(), Role.OPERATOR, card.certificate());
    assertThat(Operation.READ.request.send(rig.connect(SecureRig.PROGRAM, policy, OBSERVER)))
        .isEqualTo(StatusCode.GOOD);
    Operation.LOCK.request.send(
        rig.connect(
            SecureRig.PROGRAM,
            policy,
            new X509IdentityProvider(card.certificate(), card.keys().getPrivate())));
    assertThat(lockHolder()).contains(card.name());
  }

  @ParameterizedTest
  @CsvSource({"None, None", "Basic256Sha256, Sign", "Basic128Rsa15, SignAndEncrypt"})
  void aClientThatInsistsOnWeakerSecurityGetsNoSession(
      SecurityPolicy policy, MessageSecurityMode mode) {
    assertThatThrownBy(
            () ->
                rig.connect(
                    SecureRig.PROGRAM,
                    offered ->
                        offered.stream()
                            .findFirst()
                            .map(
                                real ->
                                    new EndpointDescription(
                                        real.getEndpointUrl(),
                                        real.getServer(),
                                        real.getServerCertificate(),
                                        mode,
                                        policy.getUri(),
                                        real.getUserIdentityTokens(),
                                        real.getTransportProfileUri(),
                                        real.getSecurityLevel())),
                    OBSERVER))
        .isInstanceOf(UaException.class)
        .hasMessageFindingMatch("Bad_Security|Bad_ConnectionClosed");
  }

  @Test
  void aUsersCertificateMustBeKnownAndItsKeyHeld() {
    Holder card = Holder.client("card");
    SecureRig.assertFails(
        StatusCodes.Bad_UserAccessDenied,
        () -> rig.connect(new X509IdentityProvider(card.certificate(), card.keys().getPrivate())));
    rig.beside.users().add(SecureRig.ADMIN, "card", Role.OPERATOR, card.certificate());
    SecureRig.assertFails(
        StatusCodes.Bad_IdentityTokenInvalid,
        () ->
            rig.connect(
                new X509IdentityProvider(card.certificate(), Holder.newKeys(2048).getPrivate())));
  }

  @Test
  void anUntrustedClientWaitsUntilItIsAcceptedAndLeavesWhenRejected() throws UaException {
    Holder stranger = Holder.client("stranger");
    var lines =
        new ch.qos.logback.core.read.ListAppender<ch.qos.logback.classic.spi.ILoggingEvent>();
    var log = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger(TrustLists.class);
    lines.start();
    log.setLevel(ch.qos.logback.classic.Level.WARN);
    log.addAppender(lines);
    for (int i = 0; i < 2; i++) {
      SecureRig.assertFails(
          StatusCodes.Bad_SecurityChecksFailed, () -> rig.connect(stranger, OBSERVER));
    }
    log.detachAppender(lines);
    log.setLevel(null);
    assertThat(lines.list)
        .singleElement()
        .asString()
        .contains(
            "nameplate trust accept " + stranger.thumbprint() + " --data ",
            folder.resolve("data").toString());

    rig.beside.trust().accept(SecureRig.ADMIN, stranger.thumbprint());
    OpcUaClient client = rig.connect(stranger, OBSERVER);
    assertThat(Operation.READ.request.send(client)).isEqualTo(StatusCode.GOOD);
    rig.beside.trust().reject(SecureRig.ADMIN, stranger.thumbprint());
    assertEnds(client);
  }

  @Test
  void anExpiredCertificateIsRefusedThoughTrusted() {
    Holder old = Holder.expired("old");
    rig.beside.trust().add(SecureRig.ADMIN, old.saveIn(folder));
    SecureRig.assertFails(StatusCodes.Bad_CertificateTimeInvalid, () -> rig.connect(old, OBSERVER));
  }

  @Test
  void aRevokedCertificateIsRefusedForProgramsAndUsers() throws UaException {
    Holder authority = Holder.authority("plant");
    Holder program = authority.issue("laptop");
    Holder card = authority.issue("lost");
    IdentityProvider byCard =
        new X509IdentityProvider(card.certificate(), card.keys().getPrivate());
    Stream.of(authority.saveIn(folder), authority.revoke(folder))
        .forEach(file -> rig.beside.trust().add(SecureRig.ADMIN, file));
    rig.beside.users().add(SecureRig.ADMIN, "lost", Role.OBSERVER, card.certificate());
    List<OpcUaClient> before = List.of(rig.connect(program, OBSERVER), rig.connect(byCard));

    rig.beside.trust().add(SecureRig.ADMIN, authority.revoke(folder, program, card));
    SecureRig.assertFails(
        StatusCodes.Bad_SecurityChecksFailed, () -> rig.connect(program, OBSERVER));
    SecureRig.assertFails(StatusCodes.Bad_UserAccessDenied, () -> rig.connect(byCard));
    before.forEach(AdmissionTest::assertEnds);
    assertThat(Operation.READ.request.send(rig.connect(authority.issue("desk"), OBSERVER)))
        .isEqualTo(StatusCode.GOOD);
  }

  @Test
  void aClientMustBeTheApplicationThatItsCertificateNames() {
    Holder renamed = new Holder("other", SecureRig.PROGRAM.keys(), SecureRig.PROGRAM.certificate());
    SecureRig.assertFails(
        StatusCodes.Bad_CertificateUriInvalid, () -> rig.connect(renamed, OBSERVER));
  }

  @Test
  void aDemotedUserLosesRightsAndLockAndARemovedOneTheSession() throws UaException {
    rig.beside.users().add(SecureRig.ADMIN, "anna", Role.OPERATOR, SecureRig.PASSWORD);
    OpcUaClient anna = rig.connect(SecureRig.user("anna"));
    Operation.LOCK.request.send(anna);
    assertThat(lockHolder()).contains("anna");
    rig.beside.users().setRole(SecureRig.ADMIN, "anna", Role.OBSERVER);
    Rig.eventually(() -> assertThat(lockHolder()).isEmpty());
    assertThat(Operation.WRITE_ONLINE.request.send(anna)).isEqualTo(DENIED);
    rig.beside.users().remove(SecureRig.ADMIN, "anna");
    assertEnds(anna);
  }

  @Test
  void aSessionThatChangesItsUserKeepsNeitherLockNorRole() throws Exception {
    OpcUaClient client = rig.connect(SecureRig.user(Role.OPERATOR));
    Operation.LOCK.request.send(client);
    ByteString nonce = activate(client, Role.OPERATOR, client.getSession().getServerNonce());
    assertThat(lockHolder()).contains("operator");
    activate(client, Role.OBSERVER, nonce);
    assertThat(lockHolder()).isEmpty();
    assertThat(Operation.WRITE_ONLINE.request.send(client)).isEqualTo(DENIED);
  }

  /** Milo's client has no call for this. Gives the server's next nonce. */
  private static ByteString activate(OpcUaClient client, Role user, ByteString nonce)
      throws Exception {
    EndpointDescription endpoint = client.getConfig().getEndpoint();
    SecurityAlgorithm algorithm = SecurityPolicy.Basic256Sha256.getAsymmetricSignatureAlgorithm();
    byte[] proof =
        SignatureUtil.sign(
            algorithm,
            SecureRig.PROGRAM.keys().getPrivate(),
            ByteBuffer.wrap(endpoint.getServerCertificate().bytesOrEmpty()),
            ByteBuffer.wrap(nonce.bytesOrEmpty()));
    SignedIdentityToken token = SecureRig.user(user).getIdentityToken(endpoint, nonce);
    return ((ActivateSessionResponse)
            client.sendRequest(
                new ActivateSessionRequest(
                    client.newRequestHeader(client.getSession().getAuthenticationToken()),
                    new SignatureData(algorithm.getUri(), ByteString.of(proof)),
                    null,
                    null,
                    ExtensionObject.encode(client.getStaticEncodingContext(), token.getToken()),
                    token.getSignature())))
        .getServerNonce();
  }

  @Test
  void keysAndDatabaseAreTheirOwnersAlone() throws IOException {
    org.junit.jupiter.api.Assumptions.assumeTrue(
        folder.getFileSystem().supportedFileAttributeViews().contains("posix"));
    for (String name : List.of("", "nameplate.db", "nameplate.db-wal", "pki", "pki/server.key")) {
      assertThat(
              PosixFilePermissions.toString(
                  Files.getPosixFilePermissions(folder.resolve("data").resolve(name))))
          .as(name)
          .endsWith("------");
    }
  }
}
