package io.nameplate.server.opcua.session;

import io.nameplate.edd.value.Status;
import io.nameplate.host.HostException;
import io.nameplate.server.security.AccessControl;
import io.nameplate.server.security.Login;
import io.nameplate.server.security.Logins;
import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.AbstractUsernameIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.AbstractX509IdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.AnonymousIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.CompositeValidator;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultUsernameIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultX509UserIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.sdk.server.identity.IdentityValidator;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.UserIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.jspecify.annotations.Nullable;

/** Has Milo decode a session's user token, and our accounts judge it. */
final class UserTokenValidator extends CompositeValidator {
  private final Sessions sessions;

  UserTokenValidator(AccessControl accessControl, Sessions sessions) {
    super(validators(accessControl));
    this.sessions = sessions;
  }

  /** Null for an anonymous client. */
  static @Nullable Login loginOf(@Nullable Identity identity) {
    return identity != null && identity.getUserData() instanceof Login login ? login : null;
  }

  @Override
  public Identity validateIdentityToken(
      Session session, UserIdentityToken token, UserTokenPolicy policy, SignatureData signature)
      throws UaException {
    Identity identity;
    try {
      identity = super.validateIdentityToken(session, token, policy, signature);
    } catch (HostException refused) {
      throw new UaException(
          refused.status().code() == Status.Code.DENIED
              ? StatusCodes.Bad_UserAccessDenied
              : StatusCodes.Bad_ServerTooBusy,
          refused.getMessage());
    }
    sessions.becomes(session, identity);
    return identity;
  }

  private static List<IdentityValidator> validators(AccessControl accessControl) {
    Logins logins = accessControl.securityData().logins();
    List<IdentityValidator> validators = new ArrayList<>();
    validators.add(
        new AbstractUsernameIdentityValidator() {
          @Override
          protected Identity.UsernameIdentity authenticateUsernamePassword(
              Session session, String name, String password) {
            Login login = logins.byPassword(name, password, Sessions.DOOR, addressOf(session));
            var identity = new DefaultUsernameIdentity(login.user());
            identity.setUserData(login);
            return identity;
          }
        });
    validators.add(
        new AbstractX509IdentityValidator() {
          @Override
          protected Identity.X509UserIdentity authenticateCertificate(
              Session session, X509Certificate certificate) {
            var identity = new DefaultX509UserIdentity(certificate);
            identity.setUserData(
                logins.byCertificate(certificate, Sessions.DOOR, addressOf(session)));
            return identity;
          }
        });
    if (accessControl.anonymous() != null) {
      validators.add(AnonymousIdentityValidator.INSTANCE);
    }
    return validators;
  }

  private static String addressOf(Session session) {
    InetAddress address = session.getClientAddress();
    return address == null ? "" : address.getHostAddress();
  }
}
