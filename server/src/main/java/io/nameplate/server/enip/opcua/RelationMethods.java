package io.nameplate.server.enip.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.edd.cip.HeaderText;
import io.nameplate.edd.value.Status;
import io.nameplate.host.CommunicationRelation;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.nodesets.Fdi7;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.enip.fdi.EddDataType;
import io.nameplate.server.enip.fdi.EddDataTypeInfo;
import io.nameplate.server.enip.fdi.GenericTransfer;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.DeviceAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.jspecify.annotations.Nullable;

/** Connect, Transfer and Disconnect of FDI7. A communication relation belongs to one session. */
final class RelationMethods {
  static final int MAX_RELATIONS = 4096;
  private static final int MAX_ID = 1024;

  private static final int DEVICE_NOT_FOUND = -3;
  private static final int BAD_ADDRESS = -4;
  private static final int BAD_IDENTIFICATION = -5;
  private static final int NO_RELATION = -3;
  private static final int BAD_HEADER = -4;
  private static final int BAD_DATA = -5;
  private static final int BAD_RESPONSE = -6;
  private static final Status UNKNOWN = invalid("this session has no such communication relation");
  private static final ByteString EMPTY = ByteString.of(new byte[0]);

  private final Plant plant;
  private final TypeModels types;
  private final Map<String, Map<Key, CommunicationRelation>> sessions = new ConcurrentHashMap<>();

  /** A relation's id counts within one communication device. */
  private record Key(String component, Bytes id) {
    static Key of(MethodHandler.Call call) {
      return new Key(call.object().root(), Bytes.copyOf(call.bytes(0).bytesOrEmpty()));
    }
  }

  RelationMethods(Plant plant, TypeModels types) {
    this.plant = plant;
    this.types = types;
  }

  static Status invalid(@Nullable String why) {
    return Status.of(Status.Code.INVALID, String.valueOf(why));
  }

  void endAllOf(String session) {
    sessions.remove(session);
  }

  /**
   * Ends a session's relations through a communication device, unless another session has one too.
   */
  boolean vacate(String component, String session) {
    boolean shared =
        sessions.entrySet().stream()
            .filter(each -> !each.getKey().equals(session))
            .flatMap(each -> each.getValue().keySet().stream())
            .anyMatch(key -> key.component().equals(component));
    if (!shared) {
      relationsOf(session).keySet().removeIf(key -> key.component().equals(component));
    }
    return !shared;
  }

  MethodHandler.Result connect(MethodHandler.Call call) {
    Key key = Key.of(call);
    if (key.id().isEmpty() || key.id().size() > MAX_ID) {
      return MethodHandler.Result.outputs(BAD_IDENTIFICATION)
          .because(invalid("a CommunicationRelationId has 1 to " + MAX_ID + " bytes"));
    }
    CommunicationRelation relation;
    try {
      relation = open(call);
    } catch (IllegalArgumentException fault) {
      return MethodHandler.Result.outputs(BAD_ADDRESS).because(invalid(fault.getMessage()));
    } catch (HostException absent) {
      return MethodHandler.Result.outputs(DEVICE_NOT_FOUND).because(absent.status());
    }
    Map<Key, CommunicationRelation> own =
        sessions.computeIfAbsent(call.actor().session(), session -> new ConcurrentHashMap<>());
    if (own.size() >= MAX_RELATIONS) {
      return MethodHandler.Result.of(
          Status.of(
              Status.Code.OVERLOADED,
              "a session has at most " + MAX_RELATIONS + " communication relations"));
    }
    return own.putIfAbsent(key, relation) == null
        ? MethodHandler.Result.outputs(0)
        : MethodHandler.Result.outputs(BAD_IDENTIFICATION)
            .because(invalid("this CommunicationRelationId is in use"));
  }

  MethodHandler.Result disconnect(MethodHandler.Call call) {
    return relationsOf(call.actor().session()).remove(Key.of(call)) == null
        ? MethodHandler.Result.outputs(NO_RELATION).because(UNKNOWN)
        : MethodHandler.Result.outputs(0);
  }

  CompletableFuture<MethodHandler.Result> transfer(MethodHandler.Call call) {
    CommunicationRelation relation = relationsOf(call.actor().session()).get(Key.of(call));
    if (relation == null) {
      return unsent(NO_RELATION, UNKNOWN);
    }
    HeaderText header;
    GenericTransfer transfer;
    try {
      header = GenericTransfer.header(call.text(1));
    } catch (IllegalArgumentException fault) {
      return unsent(BAD_HEADER, invalid(fault.getMessage()));
    }
    try {
      transfer =
          new GenericTransfer(
              header,
              Bytes.copyOf(call.bytes(2).bytesOrEmpty()),
              dataTypes(call, 3),
              dataTypes(call, 4));
    } catch (IllegalArgumentException | UaException fault) {
      return unsent(BAD_DATA, invalid(fault.getMessage()));
    }
    return transfer
        .send(call.actor(), relation.device())
        .thenApply(
            answer ->
                MethodHandler.Result.outputs(
                        ByteString.of(answer.data().toArray()),
                        ByteString.of(answer.codes().toArray()),
                        answer.misfit() == null ? 0 : BAD_RESPONSE)
                    .because(answer.misfit() == null ? Status.GOOD : invalid(answer.misfit())));
  }

  private CommunicationRelation open(MethodHandler.Call call) {
    if (call.bytes(1).length() > MAX_ID) {
      throw new IllegalArgumentException("an Address has at most " + MAX_ID + " bytes");
    }
    // A host with fields of fixed size fills them up with NUL.
    String[] parts = new String(call.bytes(1).bytesOrEmpty(), UTF_8).trim().split(" route ", 2);
    return CommunicationRelation.open(
        plant,
        call.actor(),
        DeviceAddress.parse(parts[0]),
        parts.length == 1 ? Route.DIRECT : Route.parse(parts[1]));
  }

  private Map<Key, CommunicationRelation> relationsOf(String session) {
    return sessions.getOrDefault(session, new HashMap<>());
  }

  private List<EddDataTypeInfo> dataTypes(MethodHandler.Call call, int index) throws UaException {
    return types.fieldsOfEach(Fdi7.EDD_DATA_TYPE_INFO, call.arguments().get(index).value()).stream()
        .map(
            fields ->
                new EddDataTypeInfo(
                    EddDataType.parse(String.valueOf(fields.get("EddDataType"))),
                    ((Number) fields.getOrDefault("Size", 0)).longValue()))
        .toList();
  }

  private static CompletableFuture<MethodHandler.Result> unsent(int error, Status why) {
    return MethodHandler.Result.outputs(EMPTY, EMPTY, error).because(why).now();
  }
}
