package io.nameplate.nodesets;

import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;

/** The types of FDI's information model: user interfaces, actions, edit contexts, direct access. */
final class Fdi5Types extends ModelBuilder {
  Fdi5Types(UaNodeContext context) {
    super(context, Model.FDI5);
  }

  @Override
  void declare() {
    metadata(15001, "1.1", "2017-07-14", "1:65535");
    variable(Fdi5.FDI_SERVER_VERSION.id(), "FDIServerVersion", NodeIds.String, NodeIds.PropertyType)
        .below(NodeIds.Server, NodeIds.HasProperty);
    variable(
            Fdi5.DEVICE_HEALTH_DIAGNOSTICS.id(),
            "DeviceHealthDiagnostics",
            NodeIds.LocalizedText,
            NodeIds.PropertyType)
        .array()
        .below(id(Di.DEVICE_TYPE), NodeIds.HasProperty);
    // The model gives this method no parent: the server chooses where to offer it.
    method(Fdi5.LOG_AUDIT_TRAIL_MESSAGE.id(), "LogAuditTrailMessage")
        .arguments(93, "UA:InputArguments", one("Message", NodeIds.String))
        .noRule();
    userInterfaces();
    actions();
    editStructures();
    editContext();
    directAccess();
  }

  private void userInterfaces() {
    NodeId element = id(Di.UI_ELEMENT_TYPE);
    enumeration(Fdi5.STYLE_TYPE, "StyleType", 197, 1, "Window", "Dialog");
    variableType(
        Fdi5.UI_DESCRIPTION_TYPE, "UIDescriptionType", element, NodeIds.String, ValueRanks.Scalar);
    NodeDeclaration type =
        variableType(
            Fdi5.UI_PLUG_IN_TYPE, "UIPlugInType", element, NodeIds.Byte, ValueRanks.OneDimension);
    type.property(3, "UIPVariantVersion", NodeIds.String);
    type.property(4, "FDITechnologyVersion", NodeIds.String);
    type.property(5, "RuntimeId", NodeIds.String);
    type.property(6, "CpuInformation", NodeIds.String);
    type.property(7, "PlatformId", NodeIds.String);
    type.property(8, "Style", id(Fdi5.STYLE_TYPE));
    type.property(9, "StartElementName", NodeIds.String);
    type.object(10, "Documentation", NodeIds.FolderType).optional();
  }

  private void actions() {
    Argument action = one("ActionNodeId", NodeIds.NodeId);
    objectType(Fdi5.ACTION_TYPE, "ActionType", NodeIds.BaseObjectType).asAbstract();
    NodeDeclaration type =
        objectType(Fdi5.ACTION_SERVICE_TYPE, "ActionServiceType", NodeIds.BaseObjectType);
    type.method(22, "InvokeAction")
        .in(one("ActionName", NodeIds.String), one("MethodArguments", NodeIds.String))
        .out(action, one("InvokeActionError", NodeIds.Int32));
    type.method(25, "RespondAction")
        .in(action, one("Response", NodeIds.String))
        .out(one("RespondActionError", NodeIds.Int32));
    type.method(28, "AbortAction").in(action).out(one("AbortActionError", NodeIds.Int32));
    type.object(181, "<ActionIdentifier>", id(Fdi5.ACTION_TYPE)).optional();
  }

  private void editStructures() {
    Argument status = one("Status", NodeIds.Int32);
    enumeration(
        Fdi5.WINDOW_MODE_TYPE, "WindowModeType", 195, 1, "ModalWindow", "NonModalWindow", "UIP");
    structure(
        Fdi5.REGISTRATION_PARAMETERS,
        "RegistrationParameters",
        NodeIds.Structure,
        118,
        one("Path", NodeIds.RelativePath),
        one("SelectionFlags", NodeIds.UInt32));
    structure(
        Fdi5.REGISTERED_NODE,
        "RegisteredNode",
        NodeIds.Structure,
        119,
        one("NodeStatus", NodeIds.Int32),
        one("OnlineContextNodeId", NodeIds.NodeId),
        one("OnlineDeviceNodeId", NodeIds.NodeId),
        one("OfflineContextNodeId", NodeIds.NodeId),
        one("OfflineDeviceNodeId", NodeIds.NodeId));
    structure(
        Fdi5.REGISTER_NODES_RESULT,
        "RegisterNodesResult",
        NodeIds.Structure,
        120,
        status,
        many("RegisteredNodes", id(Fdi5.REGISTERED_NODE)));
    structure(
        Fdi5.TRANSFER_INCIDENT,
        "TransferIncident",
        NodeIds.Structure,
        121,
        one("ContextNodeId", NodeIds.NodeId),
        one("StatusCode", NodeIds.StatusCode),
        one("Diagnostics", NodeIds.DiagnosticInfo));
    structure(
        Fdi5.APPLY_RESULT,
        "ApplyResult",
        NodeIds.Structure,
        122,
        status,
        many("TransferIncidents", id(Fdi5.TRANSFER_INCIDENT)));
  }

  private void editContext() {
    Argument context = one("EditContextId", NodeIds.String);
    Argument nodes = many("NodesToRegister", id(Fdi5.REGISTRATION_PARAMETERS));
    Argument registered = one("RegisterNodesStatus", id(Fdi5.REGISTER_NODES_RESULT));
    NodeDeclaration type =
        objectType(Fdi5.EDIT_CONTEXT_TYPE, "EditContextType", NodeIds.BaseObjectType);
    type.method(55, "GetEditContext")
        .in(one("ParentId", NodeIds.String), one("TargetWindowMode", id(Fdi5.WINDOW_MODE_TYPE)))
        .out(context, one("GetEditContextStatus", NodeIds.Int32));
    type.method(58, "RegisterNodesById").in(context, nodes).out(registered);
    type.method(61, "RegisterNodesByRelativePath").in(context, nodes).out(registered);
    type.method(64, "Apply").in(context).out(one("ApplyStatus", id(Fdi5.APPLY_RESULT)));
    type.method(67, "Reset").in(context).out(one("ResetStatus", NodeIds.Int32));
    type.method(70, "Discard").in(context).out(one("DiscardStatus", NodeIds.Int32));
  }

  private void directAccess() {
    NodeDeclaration type =
        objectType(
            Fdi5.DIRECT_DEVICE_ACCESS_TYPE, "DirectDeviceAccessType", NodeIds.BaseObjectType);
    type.method(83, "InitDirectAccess")
        .in(one("Context", NodeIds.String))
        .out(one("InitDirectAccessError", NodeIds.Int32));
    // The official NodeSet lists ReceiveData as an input, which leaves no way to return the reply.
    type.method(86, "Transfer")
        .in(one("SendData", NodeIds.String))
        .out(one("ReceiveData", NodeIds.String), one("TransferError", NodeIds.Int32));
    type.method(89, "EndDirectAccess")
        .in(one("InvalidateCache", NodeIds.Boolean))
        .out(one("EndDirectAccessError", NodeIds.Int32));
  }
}
