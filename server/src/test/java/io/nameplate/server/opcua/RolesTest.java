package io.nameplate.server.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.host.Device;
import io.nameplate.host.Role;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.server.ServerKey;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RolesTest {
  private final Map<Role, OpcUaClient> clients = new EnumMap<>(Role.class);
  private SecureRig rig;
  private Device device;

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    ServerKey.placeIn(folder);
    rig = new SecureRig(folder, "");
    device = rig.server.plant().device("AT1");
    for (Role role : Role.values()) {
      clients.put(role, rig.connect(SecureRig.user(role)));
    }
  }

  @AfterAll
  void stop() throws UaException {
    rig.close();
  }

  /** An idle device, unlocked, with a snapshot. */
  @BeforeEach
  void settle() {
    Rig.eventually(
        () -> {
          rig.server.plant().locks().breakLock(device, SecureRig.ADMIN).join();

          assertThat(Operation.WRITE_OFFLINE.request.send(clients.get(Role.ADMINISTRATOR)))
              .isEqualTo(StatusCode.GOOD);
        });
    device.snapshots().take(SecureRig.ADMIN, "before").join();
  }

  static Stream<Arguments> table() {
    return Stream.of(Operation.values())
        .flatMap(operation -> Stream.of(Role.values()).map(role -> Arguments.of(operation, role)));
  }

  @ParameterizedTest
  @MethodSource("table")
  void eachRoleMayDoItsOwnAndNoMore(Operation operation, Role role) throws UaException {
    if (operation == Operation.BREAK_LOCK) {
      rig.server.plant().locks().init(device, SecureRig.ADMIN, "").join();
    } else if (operation == Operation.ACKNOWLEDGE) {
      raiseAlarm();
    }
    long before = rig.writesSent();
    StatusCode status = operation.request.send(clients.get(role));
    if (role.includes(operation.least)) {
      assertThat(status).isEqualTo(StatusCode.GOOD);
    } else {
      assertThat(status).isEqualTo(new StatusCode(StatusCodes.Bad_UserAccessDenied));
      assertThat(rig.writesSent()).isEqualTo(before);
    }
  }

  private void raiseAlarm() {
    rig.unit.status(0x0034);
    device.checkHealth().join();
    rig.unit.status(0x0800); // a major fault
    device.checkHealth().join();
  }

  @Test
  void onlyAdministratorsReadPastLogins() throws UaException {
    Instant time = Instant.parse("2020-01-01T12:00:00Z");
    rig.server
        .plant()
        .audit()
        .record(
            List.of(
                new AuditEntry(
                    0,
                    time,
                    "eve",
                    "web",
                    AuditEntry.Action.LOGIN,
                    "",
                    "",
                    null,
                    null,
                    AuditEntry.Outcome.DONE,
                    "")))
        .join();
    var details =
        new ReadEventDetails(
            UInteger.MIN,
            new DateTime(time),
            new DateTime(time),
            RawSubscription.filter(List.of()));
    for (Role role : Role.values()) {
      OpcUaClient client = clients.get(role);
      assertThat(
              PastEventsTest.eventsIn(
                  client,
                  PastEventsTest.page(client, NodeIds.Server, details, ByteString.NULL_VALUE)))
          .hasSize(role == Role.ADMINISTRATOR ? 1 : 0);
    }
  }

  @Test
  void onlyAdministratorsHearOfLogins() throws UaException {
    Map<Role, List<String>> heard = new EnumMap<>(Role.class);
    for (Role role : Role.values()) {
      List<String> messages = new CopyOnWriteArrayList<>();
      heard.put(role, messages);
      var message =
          new SimpleAttributeOperand(
              NodeIds.BaseEventType,
              new QualifiedName[] {new QualifiedName(0, "Message")},
              AttributeId.Value.uid(),
              null);
      OpcUaMonitoredItem item =
          OpcUaMonitoredItem.newEventItem(
              NodeIds.Server,
              new EventFilter(new SimpleAttributeOperand[] {message}, new ContentFilter(null)));
      item.setQueueSize(uint(100));
      item.setEventValueListener(
          (source, values) -> messages.add(((LocalizedText) values[0].value()).text()));
      OpcUaSubscription subscription = new OpcUaSubscription(clients.get(role), 20);
      subscription.create();
      subscription.addMonitoredItem(item);
      subscription.synchronizeMonitoredItems();
    }
    SecureRig.assertFails(
        StatusCodes.Bad_UserAccessDenied,
        () -> rig.connect(new UsernameProvider("operator", "a wrong one")));
    Operation.AUDIT_MESSAGE.request.send(rig.connect(SecureRig.user(Role.OPERATOR)));

    for (Role role : Role.values()) {
      Rig.eventually(() -> assertThat(heard.get(role)).contains("MESSAGE AT1 note"));
      assertThat(heard.get(role))
          .filteredOn(text -> text.startsWith("LOGIN"))
          .isEqualTo(
              role == Role.ADMINISTRATOR
                  ? List.of("LOGIN 127.0.0.1 REFUSED wrong password", "LOGIN 127.0.0.1 by password")
                  : List.of());
    }
  }

  /** The standard's and the type models' nodes are Milo's, which allows what nobody forbade. */
  @Test
  void anObserverChangesNoNodeOfTheModels() throws UaException {
    OpcUaClient observer = clients.get(Role.OBSERVER);
    for (int namespace = 0;
        namespace < observer.getNamespaceTable().toArray().length;
        namespace++) {
      int index = namespace;
      for (int from = 0; from < (index == 0 ? 30_000 : 20_000); from += 10_000) {
        List<NodeId> ids =
            IntStream.range(from, from + 10_000)
                .mapToObj(number -> new NodeId(index, number))
                .toList();
        assertThat(
                observer
                    .writeValues(
                        ids,
                        Collections.nCopies(ids.size(), DataValue.valueOnly(Variant.NULL_VALUE)))
                    .stream()
                    .map(StatusCode::value)
                    .distinct())
            .as("namespace %d", index)
            .isSubsetOf(
                StatusCodes.Bad_NodeIdUnknown,
                StatusCodes.Bad_UserAccessDenied,
                StatusCodes.Bad_NotWritable,
                StatusCodes.Bad_AttributeIdInvalid);
      }
    }
  }
}
