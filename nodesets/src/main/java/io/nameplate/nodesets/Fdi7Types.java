package io.nameplate.nodesets;

import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;

/** FDI's communication server and its generic protocol, which is the one that EtherNet/IP uses. */
final class Fdi7Types extends ModelBuilder {
  private static final Argument ERROR = one("ServiceError", NodeIds.Integer);
  private static final Argument RELATION = one("CommunicationRelationId", NodeIds.ByteString);

  Fdi7Types(UaNodeContext context) {
    super(context, Model.FDI7);
  }

  @Override
  void declare() {
    metadata(15009, "1.3", "2017-07-14", "1:65535");
    communicationServer();
    genericProtocol();
    genericDevice();
  }

  private void communicationServer() {
    NodeId device = id(Di.DEVICE_TYPE);
    NodeDeclaration type =
        objectType(Fdi7.COMMUNICATION_SERVER_TYPE, "CommunicationServerType", device);
    type.object(12, "DI:ParameterSet", NodeIds.BaseObjectType).optional();
    type.object(85, "SubDevices", NodeIds.FolderType);
    NodeDeclaration methods = methodSet(type, 14);
    methods.method(75, "Initialize").out(ERROR);
    methods.method(77, "Reset").out(ERROR);
    components(methods, 79);

    type =
        objectType(Fdi7.SERVER_COMMUNICATION_DEVICE_TYPE, "ServerCommunicationDeviceType", device)
            .asAbstract();
    type.property(15001, "ListOfCommunicationProfiles", NodeIds.String).array();
    methods = methodSet(type, 96).optional();
    methods
        .method(157, "Scan")
        .optional()
        .out(one("TopologyScanResult", NodeIds.XmlElement), ERROR);
    methods.method(159, "ResetScan").optional().out(ERROR);
    components(methods, 164);

    type =
        objectType(Fdi7.SERVER_COMMUNICATION_SERVICE_TYPE, "ServerCommunicationServiceType", device)
            .asAbstract();
    methodSet(type, 236).method(300, "Disconnect").in(RELATION).out(ERROR);
  }

  private void genericProtocol() {
    objectType(Fdi7.GENERIC_PROTOCOL, "GenericProtocol", id(Di.PROTOCOL_TYPE))
        .property(1379, "ProtocolIdentifier", NodeIds.String);
    NodeDeclaration type =
        objectType(
            Fdi7.GENERIC_CONNECTION_POINT, "GenericConnectionPoint", id(Di.CONNECTION_POINT_TYPE));
    type.property(1783, "Address", NodeIds.ByteString);
    type.property(1784, "ProtocolIdentifier", NodeIds.String);

    enumeration(
        Fdi7.EDD_DATA_TYPE_ENUM,
        "EddDataTypeEnum",
        2049,
        1,
        "BOOLEAN",
        "DOUBLE",
        "FLOAT",
        "INTEGER",
        "UNSIGNED_INTEGER",
        "DATE",
        "DATE_AND_TIME",
        "DURATION",
        "TIME",
        "TIME_VALUE",
        "BIT_ENUMERATED",
        "ENUMERATED",
        "ASCII",
        "BITSTRING",
        "EUC",
        "OCTET",
        "PACKED_ASCII",
        "PASSWORD",
        "VISIBLE");
    structure(
        Fdi7.EDD_DATA_TYPE_INFO,
        "EddDataTypeInfo",
        NodeIds.Structure,
        2213,
        one("EddDataType", id(Fdi7.EDD_DATA_TYPE_ENUM)),
        one("Size", NodeIds.UInt32));
  }

  private void genericDevice() {
    NodeDeclaration type =
        objectType(
            Fdi7.GENERIC_SERVICE_TYPE,
            "ServerCommunicationGENERICServiceType",
            id(Fdi7.SERVER_COMMUNICATION_SERVICE_TYPE));
    connectAndTransfer(methodSet(type, 2136), 2200);

    type =
        objectType(
            Fdi7.GENERIC_DEVICE_TYPE,
            "ServerCommunicationGENERICDeviceType",
            id(Fdi7.SERVER_COMMUNICATION_DEVICE_TYPE));
    type.property(1987, "ProtocolIdentifier", NodeIds.String);
    methodSet(type, 1916)
        .optional()
        .method(1988, "SetAddress")
        .optional()
        .in(one("OldAddress", NodeIds.ByteString), one("NewAddress", NodeIds.ByteString))
        .out(ERROR);
    NodeDeclaration provider = type.object(1991, "ServiceProvider", id(Fdi7.GENERIC_SERVICE_TYPE));
    DiTypes.mandatoryNameplate(provider, 2012);
    NodeDeclaration methods = methodSet(provider, 1994);
    methods.method(2030, "Disconnect").in(RELATION).out(ERROR);
    connectAndTransfer(methods, 2033);
  }

  private void connectAndTransfer(NodeDeclaration methods, int first) {
    NodeId info = id(Fdi7.EDD_DATA_TYPE_INFO);
    methods.method(first, "Connect").in(RELATION, one("Address", NodeIds.ByteString)).out(ERROR);
    methods
        .method(first + 3, "Transfer")
        .in(
            RELATION,
            one("Header", NodeIds.String),
            one("RequestData", NodeIds.ByteString),
            many("RequestDataTypes", info),
            many("ResponseDataTypes", info))
        .out(
            one("ResponseData", NodeIds.ByteString),
            one("RESPONSE_CODES", NodeIds.ByteString),
            ERROR);
  }

  private static void components(NodeDeclaration methods, int first) {
    methods
        .method(first, "AddComponent")
        .optional()
        .in(
            one("ModuleTypeName", NodeIds.String),
            one("InstanceName", NodeIds.String),
            one("InstanceLabel", NodeIds.String))
        .out(one("InstanceNodeId", NodeIds.NodeId), ERROR);
    methods
        .method(first + 3, "RemoveComponent")
        .optional()
        .in(one("ModuleNodeId", NodeIds.NodeId))
        .out(ERROR);
  }

  private static NodeDeclaration methodSet(NodeDeclaration owner, int id) {
    return owner.object(id, "DI:MethodSet", NodeIds.BaseObjectType);
  }
}
