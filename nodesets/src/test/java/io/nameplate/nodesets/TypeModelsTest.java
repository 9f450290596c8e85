package io.nameplate.nodesets;

import static io.nameplate.nodesets.TestServer.SERVER;
import static io.nameplate.nodesets.TestServer.TYPES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.nodesets.Member.Rule;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TypeModelsTest {
  private static Member member(ModelId type, String first, String... path) {
    Member member =
        TYPES.members(type).stream()
            .filter(found -> found.name().equals(first))
            .findFirst()
            .orElseThrow();
    for (String name : path) {
      member = member.child(name).orElseThrow();
    }
    return member;
  }

  @Test
  void everyReferenceAndDataTypeLeadsToANode() {
    for (UaNode node : TestServer.nodes(Model.values())) {
      for (Reference reference : node.getReferences()) {
        UaNode target =
            SERVER
                .getAddressSpaceManager()
                .getManagedNode(reference.getTargetNodeId())
                .orElseThrow(() -> new AssertionError(reference));
        Reference inverse = reference.invert(SERVER.getNamespaceTable()).orElseThrow();
        // containsOnlyOnce takes seconds over the thousands of references of a standard node.
        assertThat(Collections.frequency(target.getReferences(), inverse))
            .as("%s", inverse)
            .isOne();
      }
      if (node instanceof UaVariableNode variable) {
        assertThat(SERVER.getDataTypeTree().containsType(variable.getDataType())).isTrue();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {Di.class, Fdi5.class, Fdi7.class, EtherNetIp.class, Profinet.class})
  void everyConstantIsNamedAfterItsNode(Class<?> constants) throws Exception {
    for (var field : constants.getFields()) {
      if (field.get(null) instanceof ModelId id) {
        assertThat(TYPES.node(id).getBrowseName().name())
            .endsWithIgnoringCase(field.getName().replace("_", ""));
        assertThat(TYPES.members(id)).extracting(Member::browseName).doesNotHaveDuplicates();
      }
    }
  }

  @Test
  void aSubtypeOverridesAndInherits() {
    assertThat(TYPES.members(Di.DEVICE_TYPE))
        .filteredOn(member -> member.rule() == Rule.MANDATORY)
        .extracting(Member::name)
        .containsExactlyInAnyOrder(
            "Manufacturer",
            "Model",
            "SerialNumber",
            "HardwareRevision",
            "SoftwareRevision",
            "DeviceRevision",
            "DeviceManual",
            "RevisionCounter");
    assertThat(member(Di.DEVICE_TYPE, "Model"))
        .isEqualTo(
            new Member(
                TYPES.name(Model.DI, "Model"),
                NodeClass.Variable,
                NodeIds.HasProperty,
                NodeIds.PropertyType,
                NodeIds.LocalizedText,
                -1,
                Rule.MANDATORY,
                TYPES.id(Model.DI.id(6004)),
                Variant.NULL_VALUE,
                List.of()));
    assertThat(member(Di.DEVICE_TYPE, "AssetId").rule()).isEqualTo(Rule.OPTIONAL);
    assertThat(member(Di.DEVICE_TYPE, "DeviceHealthDiagnostics").valueRank()).isEqualTo(1);
    assertThat(member(Di.DEVICE_TYPE, "<CPIdentifier>").rule()).isEqualTo(Rule.PLACEHOLDER);
    assertThat(member(Di.DEVICE_TYPE, "Lock").children()).hasSize(8);
    assertThat(member(EtherNetIp.CONNECTION_POINT_TYPE, "ProtocolIdentifier").value().value())
        .isEqualTo("urn:fdipsd:EtherNetIP");
  }

  @Test
  void aRedeclaredMethodSetKeepsItsInheritedMethods() {
    assertThat(member(Fdi7.GENERIC_DEVICE_TYPE, "MethodSet").children())
        .extracting(Member::name)
        .containsExactlyInAnyOrder(
            "SetAddress", "Scan", "ResetScan", "AddComponent", "RemoveComponent");
    Member transfer = member(Fdi7.GENERIC_DEVICE_TYPE, "ServiceProvider", "MethodSet", "Transfer");
    assertThat(transfer.inputs()).hasSize(5);
    assertThat(transfer.outputs())
        .extracting(Argument::getName)
        .containsExactly("ResponseData", "RESPONSE_CODES", "ServiceError");
  }

  @Test
  void directAccessReturnsItsReply() {
    assertThat(member(Fdi5.DIRECT_DEVICE_ACCESS_TYPE, "Transfer").outputs())
        .extracting(Argument::getName)
        .containsExactly("ReceiveData", "TransferError");
  }

  @Test
  void aStructureOfTheWrongShapeIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TYPES.structure(Fdi7.EDD_DATA_TYPE_INFO, 3))
        .withMessageContaining("2 fields");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TYPES.structure(Fdi7.EDD_DATA_TYPE_INFO, 3, 4))
        .withMessageContaining("Size");
    Object other = TYPES.structure(Fdi5.APPLY_RESULT, 0, List.of());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TYPES.structure(Fdi5.APPLY_RESULT, 0, List.of(other)));
    NodeId encoding = TYPES.id(Model.FDI7.id(2213));
    Object cut = ExtensionObject.of(ByteString.of(new byte[] {3, 0, 0, 0, 4}), encoding);
    Object unlisted =
        ExtensionObject.of(ByteString.of(new byte[] {99, 0, 0, 0, 4, 0, 0, 0}), encoding);
    for (Object value : Arrays.asList(null, "text", other, cut, unlisted)) {
      assertThatThrownBy(() -> TYPES.fields(Fdi7.EDD_DATA_TYPE_INFO, value))
          .isInstanceOfSatisfying(
              UaException.class,
              e -> assertThat(e.getStatusCode().value()).isEqualTo(StatusCodes.Bad_TypeMismatch));
    }
  }
}
