package io.nameplate.server.opcua;

import static java.util.Objects.requireNonNullElse;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import io.nameplate.host.Role;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;

/** What a client can ask for, with the least role that may, as docs/security.md lists them. */
enum Operation {
  READ(Role.OBSERVER, client -> SecureRig.read(client, Rig.LIVE + "ph").statusCode()),
  LIST_SNAPSHOTS(Role.OBSERVER, client -> call(client, "Settings/ListSnapshots")),
  COMPARE(Role.OBSERVER, client -> call(client, "Settings/Compare", "offline", "online")),
  WRITE_ONLINE(
      Role.OPERATOR, client -> SecureRig.write(client, Rig.id(Rig.LIVE + "mode"), ubyte(2))),
  WRITE_SCALED(
      Role.OPERATOR,
      client -> SecureRig.write(client, Rig.id(Rig.LIVE + "temperature/Scaled"), 30.0)),
  WRITE_OFFLINE(
      Role.OPERATOR, client -> SecureRig.write(client, Rig.id("AT1/ParameterSet/mode"), ubyte(2))),
  METHOD(Role.OPERATOR, client -> call(client, "Online/MethodSet/hold")),
  ACTION(Role.OPERATOR, client -> locked(client, "Online/ActionSet/InvokeAction", "hold", "")),
  LOCK(Role.OPERATOR, client -> call(client, "Lock/InitLock", "test")),
  AUDIT_MESSAGE(Role.OPERATOR, client -> call(client, "LogAuditTrailMessage", "note")),
  TAKE_SNAPSHOT(Role.OPERATOR, client -> call(client, "Settings/TakeSnapshot", "test")),
  ACKNOWLEDGE(
      Role.OPERATOR,
      client ->
          call(
              client,
              "Online/DeviceHealthAlarms/Failure/Acknowledge",
              SecureRig.read(client, "AT1/Online/DeviceHealthAlarms/Failure/EventId")
                  .value()
                  .value(),
              LocalizedText.english("seen"))),
  SHELVE(
      Role.OPERATOR,
      client -> {
        StatusCode status =
            call(client, "Online/DeviceHealthAlarms/OffSpec/ShelvingState/OneShotShelve");
        return status.isGood()
            ? call(client, "Online/DeviceHealthAlarms/OffSpec/ShelvingState/Unshelve")
            : status;
      }),
  UPLOAD(Role.ENGINEER, client -> locked(client, "Transfer/TransferFromDevice")),
  DOWNLOAD(Role.ENGINEER, client -> locked(client, "Transfer/TransferToDevice")),
  RESTORE_SNAPSHOT(
      Role.ENGINEER, client -> locked(client, "Settings/RestoreSnapshot", lastSnapshot(client))),
  DELETE_SNAPSHOT(
      Role.ENGINEER, client -> call(client, "Settings/DeleteSnapshot", lastSnapshot(client))),
  ACCEPT_DEVICE(Role.ENGINEER, client -> call(client, "Link/AcceptDevice")),
  RAW_READ(
      Role.ENGINEER,
      client ->
          raw(
              client,
              "0E",
              "RequestData=''><ResponseDataTypes><EddDataTypeInfo EddDataType='INTEGER' Size='2'/></ResponseDataTypes>")),
  RAW_WRITE(
      Role.ENGINEER,
      client ->
          raw(client, "10", "RequestData='0102'><RequestDataTypes EddDataType='4' Size='2'/>")),
  BREAK_LOCK(Role.ADMINISTRATOR, client -> call(client, "Lock/BreakLock")),
  SWITCH_DIAGNOSTICS(
      Role.ADMINISTRATOR,
      client -> SecureRig.write(client, NodeIds.Server_ServerDiagnostics_EnabledFlag, false));

  interface Request {
    StatusCode send(OpcUaClient client) throws UaException;
  }

  final Role least;

  @SuppressWarnings("ImmutableEnumChecker")
  final Request request;

  Operation(Role least, Request request) {
    this.least = least;
    this.request = request;
  }

  /** Many methods of DI and FDI tell of a refusal by a negative last output. */
  static StatusCode call(OpcUaClient client, String method, Object... arguments)
      throws UaException {
    CallMethodResult result = Rig.call(client, "AT1/" + method, arguments);
    Variant[] outputs = requireNonNullElse(result.getOutputArguments(), new Variant[0]);
    return outputs.length > 0
            && outputs[outputs.length - 1].value() instanceof Integer status
            && status < 0
        ? StatusCode.BAD
        : result.getStatusCode();
  }

  private static StatusCode locked(OpcUaClient client, String method, Object... arguments)
      throws UaException {
    call(client, "Lock/InitLock", "test");
    return call(client, method, arguments);
  }

  private static StatusCode raw(OpcUaClient client, String service, String rest)
      throws UaException {
    StatusCode begun = locked(client, "DirectDeviceAccess/InitDirectAccess", "test");
    String header = "SERVICE_CODE=\"" + service + "\" CLASS=\"70\" INSTANCE=\"1\" ATTRIBUTE=\"4\"";
    StatusCode sent =
        call(
            client,
            "DirectDeviceAccess/Transfer",
            "<sendData Header='" + header + "' " + rest + "</sendData>");
    call(client, "DirectDeviceAccess/EndDirectAccess", false);
    return begun.isGood() || sent.isGood() ? sent : begun;
  }

  private static UInteger lastSnapshot(OpcUaClient client) throws UaException {
    return ((UInteger[])
            Rig.call(client, "AT1/Settings/ListSnapshots").getOutputArguments()[0].value())
        [0];
  }
}
