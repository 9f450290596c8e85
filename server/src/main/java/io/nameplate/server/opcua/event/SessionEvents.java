package io.nameplate.server.opcua.event;

import io.nameplate.host.Role;
import io.nameplate.server.opcua.session.Sessions;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SessionListener;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionResponse;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/** The audit events of sessions (OPC 10000-4, 6.5.6). Like logins, they are for administrators. */
public final class SessionEvents implements SessionListener {
  private final Events events;
  private final String serverUri;

  public SessionEvents(Events events, String serverUri) {
    this.events = events;
    this.serverUri = serverUri;
  }

  /** The response is null if the request was refused. */
  public void created(
      ServiceRequestContext context,
      CreateSessionRequest request,
      @Nullable CreateSessionResponse response) {
    events.fire(
        "",
        Role.ADMINISTRATOR,
        () ->
            eventOf(NodeIds.AuditCreateSessionEventType, "CreateSession", response != null)
                .with("ClientAuditEntryId", request.getRequestHeader().getAuditEntryId())
                .with("ClientUserId", "System/CreateSession")
                .with("SecureChannelId", String.valueOf(context.getSecureChannel().getChannelId()))
                .with("ClientCertificate", request.getClientCertificate())
                .with("SessionId", response == null ? null : response.getSessionId())
                .with(
                    "RevisedSessionTimeout",
                    response == null ? null : response.getRevisedSessionTimeout()));
  }

  /**
   * The session is null if the request was refused. The token may hold a password, so is not told.
   */
  public void activated(
      ServiceRequestContext context, ActivateSessionRequest request, @Nullable Session session) {
    String user = session == null ? null : Sessions.nameOf(session.getIdentity());
    events.fire(
        "",
        Role.ADMINISTRATOR,
        () ->
            eventOf(NodeIds.AuditActivateSessionEventType, "ActivateSession", session != null)
                .with("ClientAuditEntryId", request.getRequestHeader().getAuditEntryId())
                .with("ClientUserId", user)
                .with("SecureChannelId", String.valueOf(context.getSecureChannel().getChannelId()))
                .with("SessionId", session == null ? null : session.getSessionId()));
  }

  @Override
  public void onSessionClosed(Session session) {
    events.fire(
        "",
        Role.ADMINISTRATOR,
        () ->
            eventOf(NodeIds.AuditSessionEventType, "CloseSession", true)
                .with("ClientUserId", Sessions.nameOf(session.getIdentity()))
                .with("SessionId", session.getSessionId()));
  }

  private Event eventOf(NodeId type, String service, boolean done) {
    return new Event(type, "", done ? 100 : 300, service + (done ? "" : " REFUSED"))
        .audited(serverUri, DateTime.now(), done)
        .with("SourceName", "Session/" + service);
  }
}
