package io.nameplate.nodesets;

import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.stack.core.NodeIds;

/** The view of IEC 62453-303-2 on a station or a module. */
final class ProfinetTypes extends ModelBuilder {
  ProfinetTypes(UaNodeContext context) {
    super(context, Model.NAMEPLATE);
  }

  @Override
  void declare() {
    NodeDeclaration type =
        objectType(
                Profinet.STATION_COMMUNICATION_TYPE,
                "StationCommunicationType",
                NodeIds.BaseObjectType)
            .describe("What a PROFINET station or module has plugged, and its channels");
    type.property(2001, "BusCategories", NodeIds.Guid)
        .array()
        .describe("The protocol id of IEC 62453-303-2");
    type.property(2002, "BusCategoryNames", NodeIds.String).array();
    type.property(2003, "PhysicalLayers", NodeIds.Guid).array();
    type.object(2004, "Submodules", NodeIds.FolderType);
    type.object(2005, "Channels", NodeIds.FolderType);
    type.property(2006, "Vendor", NodeIds.String).optional();
    type.property(2007, "VendorId", NodeIds.UInt16).optional();
    type.property(2008, "DeviceTypeId", NodeIds.UInt16).optional();
    type.property(2009, "SlotNumber", NodeIds.UInt16).optional();
    type.property(2010, "ModuleIdentNumber", NodeIds.UInt32).optional();

    type = objectType(Profinet.SUBMODULE_TYPE, "SubmoduleType", NodeIds.BaseObjectType);
    type.property(2101, "Api", NodeIds.UInt32);
    type.property(2102, "SubSlotNumber", NodeIds.UInt16);
    type.property(2103, "SubModuleIdentNumber", NodeIds.UInt32);
    type.property(2104, "RecordIndices", NodeIds.UInt16).array();
    type.property(2105, "IoType", NodeIds.String)
        .optional()
        .describe("Input, Output or InputAndOutput");

    structure(
        Profinet.PROCESS_VALUE,
        "ProcessValue",
        NodeIds.Structure,
        2301,
        one("Name", NodeIds.String),
        one("Label", NodeIds.String),
        one("Position", NodeIds.Int32),
        one("Size", NodeIds.Int32),
        one("DataType", NodeIds.String),
        one("Min", NodeIds.Double),
        one("Max", NodeIds.Double),
        one("HasStatus", NodeIds.Boolean),
        one("SemanticId", NodeIds.String));
    type =
        objectType(Profinet.PROCESS_CHANNEL_TYPE, "ProcessChannelType", NodeIds.BaseObjectType)
            .describe("The data of a submodule in one direction");
    type.property(2201, "Use", NodeIds.String).describe("INPUT or OUTPUT");
    type.property(2202, "Size", NodeIds.UInt32);
    type.property(2203, "Certain", NodeIds.Boolean)
        .describe("False if an item of unknown length follows these bytes");
    type.property(2204, "Consistency", NodeIds.String);
    type.property(2205, "Members", id(Profinet.PROCESS_VALUE))
        .array()
        .describe("Position and Size are in bits; Min and Max are NaN where there is no range");
  }
}
