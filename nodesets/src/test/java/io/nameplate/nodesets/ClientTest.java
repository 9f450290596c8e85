package io.nameplate.nodesets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.core.types.DynamicStructType;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePath;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePathElement;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The models as a client sees them over a connection. */
class ClientTest {
  private static final int PORT = TestServer.freePort();
  private static final OpcUaServer SERVER = TestServer.create(PORT);
  private static final TypeModels TYPES = TypeModels.install(SERVER);
  private static OpcUaClient client;

  @BeforeAll
  static void connect() throws Exception {
    SERVER.startup().get();
    client = OpcUaClient.create("opc.tcp://127.0.0.1:" + PORT);
    client.connect();
  }

  @AfterAll
  static void disconnect() throws Exception {
    client.disconnect();
    SERVER.shutdown().get();
  }

  private static List<String> browse(NodeId node, NodeId referenceType) throws UaException {
    BrowseResult result =
        client.browse(
            new BrowseDescription(
                node, BrowseDirection.Forward, referenceType, true, uint(0), uint(63)));
    return Arrays.stream(result.getReferences())
        .map(reference -> reference.getBrowseName().name())
        .toList();
  }

  private static Object read(NodeId node) throws UaException {
    DataValue value = client.readValue(0, TimestampsToReturn.Neither, node);
    assertThat(value.statusCode().isGood()).as("%s: %s", node, value).isTrue();
    return value.value().value();
  }

  /** Sends a value from the server, through a variable that takes any type. */
  private static ExtensionObject received(Object value) throws UaException {
    var variable = (UaVariableNode) TYPES.node(Model.DI.id(6017));
    variable.setValue(new DataValue(new Variant(value)));
    try {
      return (ExtensionObject) read(variable.getNodeId());
    } finally {
      variable.setValue(new DataValue(Variant.NULL_VALUE));
    }
  }

  @Test
  void theModelsAreReachedFromTheStandardNodes() throws Exception {
    assertThat(browse(NodeIds.ObjectsFolder, NodeIds.Organizes))
        .containsOnlyOnce("DeviceSet", "NetworkSet", "DeviceTopology");
    assertThat(browse(NodeIds.Server_Namespaces, NodeIds.HasComponent))
        .containsAll(Arrays.stream(Model.values()).map(Model::uri).toList());
    assertThat(browse(TYPES.id(Di.NETWORK_TYPE), TYPES.id(Di.CONNECTS_TO)))
        .containsExactly("<CPIdentifier>");
    assertThat(read(TYPES.id(Model.DI.id(15005)))).isEqualTo(true);
    assertThat((String[]) read(NodeIds.Server_NamespaceArray)).contains(Model.DI.uri());
  }

  @Test
  void everyVariableCanBeReadAndNoneWritten() throws Exception {
    for (UaNode node : TestServer.nodes(Model.values())) {
      if (node instanceof UaVariableNode variable) {
        read(node.getNodeId());
        assertThat(
                client
                    .writeValues(
                        List.of(node.getNodeId()),
                        List.of(DataValue.valueOnly(variable.getValue().value())))
                    .get(0)
                    .isBad())
            .isTrue();
      }
    }
  }

  @Test
  void aStructureIsEncodedFieldByField() throws Exception {
    ExtensionObject info = received(TYPES.structure(Fdi7.EDD_DATA_TYPE_INFO, 5, uint(2)));
    assertThat(info.getEncodingOrTypeId()).isEqualTo(TYPES.id(Model.FDI7.id(2213)));
    assertThat(info.getBody()).isEqualTo(ByteString.of(new byte[] {5, 0, 0, 0, 2, 0, 0, 0}));
    assertThat(TYPES.fieldsOfEach(Fdi7.EDD_DATA_TYPE_INFO, new ExtensionObject[] {info}))
        .containsExactly(Map.of("EddDataType", 5, "Size", uint(2)));
  }

  @Test
  void aClientDecodesNestedStructuresFromTheirDefinitions() throws Exception {
    QualifiedName name = new QualifiedName(2, "Param1");
    StatusCode status = new StatusCode(StatusCodes.Bad_OutOfRange);
    Object parameter =
        TYPES.structure(
            Di.PARAMETER_RESULT_DATA_TYPE,
            List.of(name),
            status,
            new DiagnosticInfo(-1, -1, -1, -1, "too high", null, null));
    ExtensionObject sent =
        received(TYPES.structure(Di.TRANSFER_RESULT_DATA_DATA_TYPE, 7, true, List.of(parameter)));

    var decoded =
        (DynamicStructType)
            ExtensionObject.of((ByteString) sent.getBody(), sent.getEncodingOrTypeId())
                .decode(client.getDynamicEncodingContext());
    assertThat(decoded.getMembers())
        .containsEntry("SequenceNumber", 7)
        .containsEntry("EndOfResults", true);
    var first =
        ((DynamicStructType) ((Object[]) decoded.getMembers().get("ParameterDefs"))[0])
            .getMembers();
    assertThat(first)
        .containsEntry("StatusCode", status)
        .containsEntry("NodePath", new QualifiedName[] {name});
    assertThat(((DiagnosticInfo) first.get("Diagnostics")).additionalInfo()).isEqualTo("too high");
  }

  @Test
  void standardStructuresAndEmptyDiagnosticsSurvive() throws Exception {
    var path =
        new RelativePath(
            new RelativePathElement[] {
              new RelativePathElement(
                  NodeIds.HasComponent, false, true, new QualifiedName(2, "Tag"))
            });
    assertThat(
            TYPES.fields(
                Fdi5.REGISTRATION_PARAMETERS,
                received(TYPES.structure(Fdi5.REGISTRATION_PARAMETERS, path, uint(1)))))
        .isEqualTo(Map.of("Path", path, "SelectionFlags", uint(1)));
    assertThat(
            TYPES.fields(
                Di.TRANSFER_RESULT_ERROR_DATA_TYPE,
                received(
                    TYPES.structure(
                        Di.TRANSFER_RESULT_ERROR_DATA_TYPE, -1, DiagnosticInfo.NULL_VALUE))))
        .containsEntry("Status", -1);
    assertThat(
            TYPES.fields(
                Fdi5.APPLY_RESULT, received(TYPES.structure(Fdi5.APPLY_RESULT, 0, List.of()))))
        .containsEntry("TransferIncidents", List.of());
  }
}
