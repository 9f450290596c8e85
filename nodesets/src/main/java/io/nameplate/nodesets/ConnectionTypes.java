package io.nameplate.nodesets;

import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/**
 * The part of our own model that shows a device's connections and channels, as FDT describes them.
 */
final class ConnectionTypes extends ModelBuilder {
  ConnectionTypes(UaNodeContext context) {
    super(context, Model.NAMEPLATE);
  }

  @Override
  void declare() {
    NodeDeclaration type =
        objectType(EtherNetIp.COMMUNICATION_TYPE, "CommunicationType", NodeIds.BaseObjectType)
            .describe("What the EDS says of connections and channels");
    type.property(1001, "BusCategories", NodeIds.Guid)
        .array()
        .describe("The protocol ids of IEC 62453-302");
    type.property(1002, "BusCategoryNames", NodeIds.String).array();
    type.property(1003, "CurrentConnection", NodeIds.String)
        .describe("The device's 'connection' setting");
    type.object(1004, "Connections", NodeIds.FolderType);
    type.object(1005, "Channels", NodeIds.FolderType);
    counts(
        type,
        1010,
        "MaxCIPConnections",
        "MaxIOConnections",
        "MaxEMConnections",
        "MaxSafetyConnections",
        "MaxSafetyInputConnections",
        "MaxSafetyOutputConnections");
    connections();
    channels();
  }

  private void connections() {
    NodeDeclaration type =
        objectType(EtherNetIp.CONNECTION_DATA_TYPE, "ConnectionDataType", NodeIds.BaseObjectType)
            .describe(
                "One direction of a connection, or its configuration; sizes are in bytes and RPIs in microseconds");
    counts(type, 1101, "Size", "MinSize", "MaxSize", "Rpi", "MinRpi", "MaxRpi", "RealTimeFormat");
    type.property(1110, "Format", NodeIds.String).optional();
    type.property(1111, "Channel", NodeIds.String).optional();
    type.property(1112, "SizeTypes", NodeIds.String).array().optional();
    type.property(1113, "ConnectionTypes", NodeIds.String).array().optional();
    type.property(1114, "Priorities", NodeIds.String).array().optional();

    NodeId data = id(EtherNetIp.CONNECTION_DATA_TYPE);
    type =
        objectType(EtherNetIp.CONNECTION_TYPE, "ConnectionType", NodeIds.BaseObjectType)
            .describe("A connection that a Forward_Open can ask for");
    type.property(1201, "Path", NodeIds.String);
    type.property(1202, "TransportClasses", NodeIds.UInt32).array();
    type.property(1203, "Triggers", NodeIds.String).array();
    type.property(1204, "TransportTypes", NodeIds.String).array();
    type.property(1205, "Server", NodeIds.Boolean);
    type.object(1206, "OriginatorToTarget", data);
    type.object(1207, "TargetToOriginator", data);
    type.object(1208, "Config1", data).optional();
    type.object(1209, "Config2", data).optional();
    type.property(1210, "Safety", NodeIds.String)
        .optional()
        .describe("INPUT or OUTPUT, on a CIP Safety connection");
    counts(type, 1211, "Async", "MaxConsumerNumber");

    type =
        objectType(
                EtherNetIp.MASTER_SLAVE_CONNECTION_TYPE,
                "MasterSlaveConnectionType",
                NodeIds.BaseObjectType)
            .describe("A predefined connection of DeviceNet");
    type.property(1301, "IsDefault", NodeIds.Boolean);
    type.property(1302, "ProducedSize", NodeIds.UInt32);
    type.property(1303, "ConsumedSize", NodeIds.UInt32);
    type.property(1304, "ProducedPath", NodeIds.String);
    type.property(1305, "ConsumedPath", NodeIds.String);
  }

  private void channels() {
    structure(
        EtherNetIp.CHANNEL_MEMBER,
        "ChannelMember",
        NodeIds.Structure,
        1501,
        one("Name", NodeIds.String),
        one("Label", NodeIds.String),
        one("Position", NodeIds.Int32),
        one("Size", NodeIds.Int32),
        one("DataType", NodeIds.String),
        one("Factor", NodeIds.Double),
        one("Offset", NodeIds.Double),
        one("Unit", NodeIds.String),
        one("SemanticId", NodeIds.String));
    NodeDeclaration type =
        objectType(EtherNetIp.CHANNEL_TYPE, "ChannelType", NodeIds.BaseObjectType)
            .describe("An assembly");
    type.property(1401, "Use", NodeIds.String).describe("INPUT, OUTPUT, CONFIGURATION or NONE");
    type.property(1402, "SemanticId", NodeIds.String);
    type.property(1403, "Certain", NodeIds.Boolean)
        .describe("False where the EDS leaves the address or the layout to a guess");
    type.property(1404, "Members", id(EtherNetIp.CHANNEL_MEMBER))
        .array()
        .describe("Position and Size are in bits, or -1 where they vary");
    counts(type, 1405, "Size", "MinSize", "MaxSize");
  }

  private static void counts(NodeDeclaration type, int first, String... names) {
    for (int i = 0; i < names.length; i++) {
      type.property(first + i, names[i], NodeIds.UInt32).optional();
    }
  }
}
