package io.nameplate.nodesets;

import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;

/** The part of DI 1.04 that we serve: all but blocks, software update and lifetime counters. */
final class DiTypes extends ModelBuilder {
  DiTypes(UaNodeContext context) {
    super(context, Model.DI);
  }

  @Override
  void declare() {
    metadata(15001, "1.04.0", "2022-11-03", "1:2147483647");
    entryPoints();
    elements();
    interfaces();
    devices();
    networks();
    health();
    locking();
    transfer();
  }

  private void entryPoints() {
    object(Di.DEVICE_SET.id(), "DeviceSet", NodeIds.BaseObjectType)
        .below(NodeIds.ObjectsFolder, NodeIds.Organizes);
    object(Di.NETWORK_SET.id(), "NetworkSet", NodeIds.BaseObjectType)
        .below(NodeIds.ObjectsFolder, NodeIds.Organizes);
    object(Di.DEVICE_TOPOLOGY.id(), "DeviceTopology", NodeIds.BaseObjectType)
        .below(NodeIds.ObjectsFolder, NodeIds.Organizes)
        .property(Di.ONLINE_ACCESS.id(), "OnlineAccess", NodeIds.Boolean)
        .noRule();
    referenceType(Di.CONNECTS_TO, "ConnectsTo", NodeIds.HierarchicalReferences, null);
    referenceType(Di.CONNECTS_TO_PARENT, "ConnectsToParent", id(Di.CONNECTS_TO), null);
    referenceType(Di.IS_ONLINE, "IsOnline", NodeIds.Aggregates, "OnlineOf");
  }

  private void elements() {
    NodeId ui = id(Di.UI_ELEMENT_TYPE);
    NodeId group = id(Di.FUNCTIONAL_GROUP_TYPE);
    variableType(
            Di.UI_ELEMENT_TYPE,
            "UIElementType",
            NodeIds.BaseDataVariableType,
            NodeIds.BaseDataType,
            ValueRanks.Scalar)
        .asAbstract();

    NodeDeclaration type =
        objectType(Di.FUNCTIONAL_GROUP_TYPE, "FunctionalGroupType", NodeIds.FolderType);
    type.object(6027, "<GroupIdentifier>", group)
        .optional()
        .variable(6242, "UIElement", NodeIds.BaseDataType, ui)
        .optional();
    type.variable(6243, "UIElement", NodeIds.BaseDataType, ui).optional();

    type =
        objectType(Di.TOPOLOGY_ELEMENT_TYPE, "TopologyElementType", NodeIds.BaseObjectType)
            .asAbstract();
    type.object(5002, "ParameterSet", NodeIds.BaseObjectType)
        .optional()
        .variable(6017, "<ParameterIdentifier>", NodeIds.BaseDataType);
    type.object(5003, "MethodSet", NodeIds.BaseObjectType).optional();
    type.object(6567, "<GroupIdentifier>", group).optional();
    type.object(6014, "Identification", group).optional();
    lock(type.object(6161, "Lock", id(Di.LOCKING_SERVICES_TYPE)).optional(), 6468, 6163);

    type =
        objectType(Di.CONFIGURABLE_OBJECT_TYPE, "ConfigurableObjectType", NodeIds.BaseObjectType);
    type.object(5004, "SupportedTypes", NodeIds.FolderType);
    type.object(6026, "<ObjectIdentifier>", NodeIds.BaseObjectType).optional();
  }

  private void interfaces() {
    NodeDeclaration type =
        objectType(Di.VENDOR_NAMEPLATE_TYPE, "IVendorNameplateType", NodeIds.BaseInterfaceType)
            .asAbstract();
    vendorNameplate(type, 15036);
    type.property(23, "SoftwareReleaseDate", NodeIds.DateTime).optional();
    type.property(24, "PatchIdentifiers", NodeIds.String).array().optional();

    tagNameplate(
        objectType(Di.TAG_NAMEPLATE_TYPE, "ITagNameplateType", NodeIds.BaseInterfaceType)
            .asAbstract(),
        15049);
    deviceHealth(
        objectType(Di.DEVICE_HEALTH_TYPE, "IDeviceHealthType", NodeIds.BaseInterfaceType)
            .asAbstract(),
        15052,
        15053);

    type =
        objectType(Di.SUPPORT_INFO_TYPE, "ISupportInfoType", NodeIds.BaseInterfaceType)
            .asAbstract();
    supportInfo(type, 15055);
    NodeDeclaration file =
        type.object(27, "DocumentationFiles", NodeIds.FolderType)
            .optional()
            .object(28, "<DocumentFileId>", NodeIds.FileType);
    Argument handle = one("FileHandle", NodeIds.UInt32);
    Argument data = one("Data", NodeIds.ByteString);
    Argument position = one("Position", NodeIds.UInt64);
    file.property(29, "UA:Size", NodeIds.UInt64);
    file.property(30, "UA:Writable", NodeIds.Boolean);
    file.property(31, "UA:UserWritable", NodeIds.Boolean);
    file.property(32, "UA:OpenCount", NodeIds.UInt16);
    file.method(36, "UA:Open").in(one("Mode", NodeIds.Byte)).out(handle);
    file.method(39, "UA:Close").in(62, handle);
    file.method(63, "UA:Read").in(handle, one("Length", NodeIds.Int32)).out(data);
    file.method(66, "UA:Write").in(handle, data);
    file.method(68, "UA:GetPosition").in(handle).out(position);
    file.method(71, "UA:SetPosition").in(handle, position);
  }

  private void devices() {
    NodeDeclaration type =
        objectType(Di.COMPONENT_TYPE, "ComponentType", id(Di.TOPOLOGY_ELEMENT_TYPE))
            .asAbstract()
            .refers(NodeIds.HasInterface, id(Di.VENDOR_NAMEPLATE_TYPE))
            .refers(NodeIds.HasInterface, id(Di.TAG_NAMEPLATE_TYPE));
    vendorNameplate(type, 15086);
    tagNameplate(type, 15098);

    type =
        objectType(Di.DEVICE_TYPE, "DeviceType", id(Di.COMPONENT_TYPE))
            .asAbstract()
            .refers(NodeIds.HasInterface, id(Di.SUPPORT_INFO_TYPE))
            .refers(NodeIds.HasInterface, id(Di.DEVICE_HEALTH_TYPE));
    mandatoryNameplate(type, 6001);
    type.property(15100, "ManufacturerUri", NodeIds.String).optional();
    type.property(15101, "ProductCode", NodeIds.String).optional();
    type.property(15102, "ProductInstanceUri", NodeIds.String).optional();
    type.property(6470, "DeviceClass", NodeIds.String).optional();
    type.object(6571, "<CPIdentifier>", id(Di.CONNECTION_POINT_TYPE))
        .optional()
        .object(6592, "NetworkAddress", id(Di.FUNCTIONAL_GROUP_TYPE));
    deviceHealth(type, 6208, 15105);
    supportInfo(type, 6209);
  }

  private void networks() {
    NodeId group = id(Di.FUNCTIONAL_GROUP_TYPE);
    objectType(Di.PROTOCOL_TYPE, "ProtocolType", NodeIds.BaseObjectType);

    NodeDeclaration type = objectType(Di.NETWORK_TYPE, "NetworkType", NodeIds.BaseObjectType);
    type.object(6596, "<ProfileIdentifier>", id(Di.PROTOCOL_TYPE));
    type.member(id(Di.CONNECTS_TO), object(6248, "<CPIdentifier>", id(Di.CONNECTION_POINT_TYPE)))
        .optional()
        .object(6292, "NetworkAddress", group);
    lock(type.object(6294, "Lock", id(Di.LOCKING_SERVICES_TYPE)).optional(), 6497, 6296);

    type =
        objectType(Di.CONNECTION_POINT_TYPE, "ConnectionPointType", id(Di.TOPOLOGY_ELEMENT_TYPE))
            .asAbstract();
    type.object(6354, "NetworkAddress", group);
    type.object(6499, "<ProfileIdentifier>", id(Di.PROTOCOL_TYPE));
    type.member(id(Di.CONNECTS_TO), object(6599, "<NetworkIdentifier>", id(Di.NETWORK_TYPE)))
        .optional();
  }

  private void health() {
    enumeration(
        Di.DEVICE_HEALTH_ENUMERATION,
        "DeviceHealthEnumeration",
        6450,
        0,
        "NORMAL",
        "FAILURE",
        "CHECK_FUNCTION",
        "OFF_SPEC",
        "MAINTENANCE_REQUIRED");
    objectType(
            Di.DEVICE_HEALTH_DIAGNOSTIC_ALARM_TYPE,
            "DeviceHealthDiagnosticAlarmType",
            NodeIds.InstrumentDiagnosticAlarmType)
        .asAbstract();
    NodeId alarm = id(Di.DEVICE_HEALTH_DIAGNOSTIC_ALARM_TYPE);
    objectType(Di.FAILURE_ALARM_TYPE, "FailureAlarmType", alarm);
    objectType(Di.CHECK_FUNCTION_ALARM_TYPE, "CheckFunctionAlarmType", alarm);
    objectType(Di.OFF_SPEC_ALARM_TYPE, "OffSpecAlarmType", alarm);
    objectType(Di.MAINTENANCE_REQUIRED_ALARM_TYPE, "MaintenanceRequiredAlarmType", alarm);
  }

  private void locking() {
    NodeDeclaration type =
        objectType(Di.LOCKING_SERVICES_TYPE, "LockingServicesType", NodeIds.BaseObjectType);
    type.property(15890, "UA:DefaultInstanceBrowseName", NodeIds.QualifiedName)
        .noRule()
        .value(name("Lock"));
    lock(type, 6534, 6390);
    variable(
            Di.MAX_INACTIVE_LOCK_TIME.id(),
            "MaxInactiveLockTime",
            NodeIds.Duration,
            NodeIds.PropertyType)
        .below(NodeIds.Server_ServerCapabilities, NodeIds.HasProperty);
  }

  private void transfer() {
    Argument diagnostics = one("Diagnostics", NodeIds.DiagnosticInfo);
    Argument sequence = one("SequenceNumber", NodeIds.Int32);
    NodeId result = id(Di.FETCH_RESULT_DATA_TYPE);
    structure(
        Di.PARAMETER_RESULT_DATA_TYPE,
        "ParameterResultDataType",
        NodeIds.Structure,
        6554,
        many("NodePath", NodeIds.QualifiedName),
        one("StatusCode", NodeIds.StatusCode),
        diagnostics);
    structure(Di.FETCH_RESULT_DATA_TYPE, "FetchResultDataType", NodeIds.Structure, 6551)
        .asAbstract();
    structure(
        Di.TRANSFER_RESULT_ERROR_DATA_TYPE,
        "TransferResultErrorDataType",
        result,
        15891,
        one("Status", NodeIds.Int32),
        diagnostics);
    structure(
        Di.TRANSFER_RESULT_DATA_DATA_TYPE,
        "TransferResultDataDataType",
        result,
        15892,
        sequence,
        one("EndOfResults", NodeIds.Boolean),
        many("ParameterDefs", id(Di.PARAMETER_RESULT_DATA_TYPE)));

    Argument transfer = one("TransferID", NodeIds.Int32);
    Argument status = one("InitTransferStatus", NodeIds.Int32);
    NodeDeclaration type =
        objectType(Di.TRANSFER_SERVICES_TYPE, "TransferServicesType", NodeIds.BaseObjectType);
    type.method(6527, "TransferToDevice").out(transfer, status);
    type.method(6529, "TransferFromDevice").out(transfer, status);
    type.method(6531, "FetchTransferResultData")
        .in(
            transfer,
            sequence,
            one("MaxParameterResultsToReturn", NodeIds.Int32),
            one("OmitGoodResults", NodeIds.Boolean))
        .out(one("FetchResultData", NodeIds.Structure));
  }

  // Wherever one of the following sets of members recurs, its NodeIds run in the same order.

  static void mandatoryNameplate(NodeDeclaration owner, int first) {
    owner.property(first, "DI:SerialNumber", NodeIds.String);
    owner.property(first + 1, "DI:RevisionCounter", NodeIds.Int32);
    owner.property(first + 2, "DI:Manufacturer", NodeIds.LocalizedText);
    owner.property(first + 3, "DI:Model", NodeIds.LocalizedText);
    owner.property(first + 4, "DI:DeviceManual", NodeIds.String);
    owner.property(first + 5, "DI:DeviceRevision", NodeIds.String);
    owner.property(first + 6, "DI:SoftwareRevision", NodeIds.String);
    owner.property(first + 7, "DI:HardwareRevision", NodeIds.String);
  }

  private static void vendorNameplate(NodeDeclaration owner, int first) {
    owner.property(first, "Manufacturer", NodeIds.LocalizedText).optional();
    owner.property(first + 1, "ManufacturerUri", NodeIds.String).optional();
    owner.property(first + 2, "Model", NodeIds.LocalizedText).optional();
    owner.property(first + 3, "HardwareRevision", NodeIds.String).optional();
    owner.property(first + 4, "SoftwareRevision", NodeIds.String).optional();
    owner.property(first + 5, "DeviceRevision", NodeIds.String).optional();
    owner.property(first + 6, "ProductCode", NodeIds.String).optional();
    owner.property(first + 7, "DeviceManual", NodeIds.String).optional();
    owner.property(first + 8, "DeviceClass", NodeIds.String).optional();
    owner.property(first + 9, "SerialNumber", NodeIds.String).optional();
    owner.property(first + 10, "ProductInstanceUri", NodeIds.String).optional();
    owner.property(first + 11, "RevisionCounter", NodeIds.Int32).optional();
  }

  private static void tagNameplate(NodeDeclaration owner, int first) {
    owner.property(first, "AssetId", NodeIds.String).optional();
    owner.property(first + 1, "ComponentName", NodeIds.LocalizedText).optional();
  }

  private void deviceHealth(NodeDeclaration owner, int health, int alarms) {
    owner.variable(health, "DeviceHealth", id(Di.DEVICE_HEALTH_ENUMERATION)).optional();
    owner.object(alarms, "DeviceHealthAlarms", NodeIds.FolderType).optional();
  }

  private static void supportInfo(NodeDeclaration owner, int first) {
    folder(owner, first, "DeviceTypeImage", "<ImageIdentifier>", NodeIds.Image);
    folder(owner, first + 2, "Documentation", "<DocumentIdentifier>", NodeIds.ByteString);
    folder(owner, first + 4, "ProtocolSupport", "<ProtocolSupportIdentifier>", NodeIds.ByteString);
    folder(owner, first + 6, "ImageSet", "<ImageIdentifier>", NodeIds.Image);
  }

  private static void folder(
      NodeDeclaration owner, int id, String name, String item, NodeId dataType) {
    owner.object(id, name, NodeIds.FolderType).optional().variable(id + 1, item, dataType);
  }

  private static void lock(NodeDeclaration owner, int locked, int first) {
    owner.property(locked, "Locked", NodeIds.Boolean);
    owner.property(first, "LockingClient", NodeIds.String);
    owner.property(first + 1, "LockingUser", NodeIds.String);
    owner.property(first + 2, "RemainingLockTime", NodeIds.Duration);
    owner
        .method(first + 3, "InitLock")
        .in(one("Context", NodeIds.String))
        .out(one("InitLockStatus", NodeIds.Int32));
    owner.method(first + 6, "RenewLock").out(one("RenewLockStatus", NodeIds.Int32));
    owner.method(first + 8, "ExitLock").out(one("ExitLockStatus", NodeIds.Int32));
    owner.method(first + 10, "BreakLock").out(one("BreakLockStatus", NodeIds.Int32));
  }
}
