package io.nameplate.nodesets;

import java.util.List;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.stack.core.NodeIds;

/** Our own model: FDI7 has no types for EtherNet/IP, and DI none for the state of a link. */
final class EtherNetIpTypes extends ModelBuilder {
  EtherNetIpTypes(UaNodeContext context) {
    super(context, Model.NAMEPLATE);
  }

  @Override
  void declare() {
    metadata(1, "1.0", "2026-12-21", "1:65535");
    nodeVersion(20, Di.DEVICE_SET);
    nodeVersion(21, Di.DEVICE_TYPE);
    objectType(EtherNetIp.PROTOCOL_TYPE, "EtherNetIpProtocolType", id(Fdi7.GENERIC_PROTOCOL))
        .describe("EtherNet/IP, as profiled by IEC 62769-102-2")
        .property(101, "FDI7:ProtocolIdentifier", NodeIds.String)
        .value(EtherNetIp.PROTOCOL_IDENTIFIER);
    objectType(
            EtherNetIp.CONNECTION_POINT_TYPE,
            "EtherNetIpConnectionPointType",
            id(Fdi7.GENERIC_CONNECTION_POINT))
        .describe("A device's place on the network; Address is the UTF-8 text IP[:port]")
        .property(201, "FDI7:ProtocolIdentifier", NodeIds.String)
        .value(EtherNetIp.PROTOCOL_IDENTIFIER);

    NodeDeclaration link =
        objectType(EtherNetIp.LINK_TYPE, "LinkType", NodeIds.BaseObjectType)
            .describe("The server's link to one device");
    link.variable(301, "State", NodeIds.String).describe("Connected, NotConnected or WrongDevice");
    link.variable(302, "Address", NodeIds.String).describe("Where the device is reached");
    link.variable(303, "Description", NodeIds.String)
        .describe("The file that describes the device");
    link.variable(304, "Match", NodeIds.String)
        .describe("pinned, exact, older, profile, device or generic");
    link.variable(305, "LastError", NodeIds.String).describe("The cause of the latest failure");
    link.variable(306, "Requests", NodeIds.UInt64).describe("Requests sent to the device");
    link.variable(307, "Errors", NodeIds.UInt64).describe("Requests that failed");
    link.variable(308, "RoundTripTime", NodeIds.Duration)
        .describe("From request to reply, in milliseconds");
    link.variable(309, "PollLoad", NodeIds.Double).describe("How busy polling keeps the link");
    link.method(310, "AcceptDevice").describe("Takes the present device as the right one");
    link.variable(311, "SetAside", NodeIds.String)
        .describe("The reads that the device does not answer, a line each");
    link.variable(340, "SelfDescription", NodeIds.String)
        .describe("None, Running, Complete, Incomplete or Failed");
    link.variable(341, "SelfDescriptionProgress", NodeIds.Byte)
        .describe("How much of its own parameter list was read, in percent");
    link.variable(342, "SelfDescriptionError", NodeIds.String)
        .describe("Why that list is incomplete or has failed");
    cyclic(link);
    settings();
    objectType(EtherNetIp.EDD_ACTION_TYPE, "EddActionType", id(Fdi5.ACTION_TYPE))
        .describe("A METHOD of the device's EDD");
    NodeDeclaration audit =
        objectType(EtherNetIp.AUDIT_TRAIL_EVENT_TYPE, "AuditTrailEventType", NodeIds.AuditEventType)
            .describe("An entry of the audit trail, other than a write");
    int property = 601;
    for (String name : List.of("Action", "Door", "Subject", "OldValue", "NewValue", "Outcome")) {
      audit.property(property++, name, NodeIds.String);
    }
  }

  private static void cyclic(NodeDeclaration link) {
    link.variable(320, "CyclicState", NodeIds.String)
        .describe("Off, Opening, Running, Idle or Polling");
    link.variable(321, "CyclicConnection", NodeIds.String)
        .describe("The class 1 connection that gives the inputs");
    link.variable(322, "CyclicInterval", NodeIds.Duration)
        .describe("Between its packets, in milliseconds");
    link.variable(323, "CyclicLastError", NodeIds.String)
        .describe("Why the latest connection ended, or none was opened");
    link.variable(324, "CyclicPackets", NodeIds.UInt64).describe("Packets taken");
    link.variable(325, "CyclicLost", NodeIds.UInt64).describe("Packets that did not arrive");
    link.variable(326, "CyclicRejected", NodeIds.UInt64)
        .describe("Packets from another source, of another size, repeated or late");
  }

  private void settings() {
    NodeDeclaration type =
        objectType(EtherNetIp.SETTINGS_TYPE, "SettingsType", NodeIds.BaseObjectType)
            .describe("Saves and compares a device's settings");
    type.method(410, "TakeSnapshot")
        .in(one("Label", NodeIds.String))
        .out(one("SnapshotId", NodeIds.UInt32));
    type.method(420, "ListSnapshots")
        .out(
            many("SnapshotIds", NodeIds.UInt32),
            many("Times", NodeIds.UtcTime),
            many("Users", NodeIds.String),
            many("Labels", NodeIds.String));
    type.method(430, "DeleteSnapshot").in(one("SnapshotId", NodeIds.UInt32));
    type.method(440, "RestoreSnapshot")
        .describe("Starts a download, like TransferToDevice")
        .in(one("SnapshotId", NodeIds.UInt32))
        .out(one("TransferID", NodeIds.Int32), one("InitTransferStatus", NodeIds.Int32));
    type.method(450, "Compare")
        .describe("A side is online, offline, snapshot:ID or device:NAME")
        .in(one("Left", NodeIds.String), one("Right", NodeIds.String))
        .out(
            many("Names", NodeIds.String),
            many("LeftValues", NodeIds.String),
            many("RightValues", NodeIds.String),
            many("Notes", NodeIds.String));
  }

  /** For an official node whose references change while the server runs. */
  private void nodeVersion(int property, ModelId owner) {
    variable(property, "UA:NodeVersion", NodeIds.String, NodeIds.PropertyType)
        .below(id(owner), NodeIds.HasProperty);
  }
}
