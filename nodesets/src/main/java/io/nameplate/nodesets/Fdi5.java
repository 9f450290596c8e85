package io.nameplate.nodesets;

/** The nodes of the FDI information model (IEC 62769-5) that others refer to. */
public final class Fdi5 {
  public static final ModelId LOG_AUDIT_TRAIL_MESSAGE = Model.FDI5.id(92);
  public static final ModelId FDI_SERVER_VERSION = Model.FDI5.id(94);
  public static final ModelId DEVICE_HEALTH_DIAGNOSTICS = Model.FDI5.id(198);

  public static final ModelId UI_DESCRIPTION_TYPE = Model.FDI5.id(1);
  public static final ModelId UI_PLUG_IN_TYPE = Model.FDI5.id(2);
  public static final ModelId ACTION_TYPE = Model.FDI5.id(11);
  public static final ModelId ACTION_SERVICE_TYPE = Model.FDI5.id(21);
  public static final ModelId EDIT_CONTEXT_TYPE = Model.FDI5.id(54);
  public static final ModelId DIRECT_DEVICE_ACCESS_TYPE = Model.FDI5.id(82);

  public static final ModelId WINDOW_MODE_TYPE = Model.FDI5.id(194);
  public static final ModelId STYLE_TYPE = Model.FDI5.id(196);
  public static final ModelId REGISTRATION_PARAMETERS = Model.FDI5.id(37);
  public static final ModelId REGISTERED_NODE = Model.FDI5.id(38);
  public static final ModelId REGISTER_NODES_RESULT = Model.FDI5.id(39);
  public static final ModelId TRANSFER_INCIDENT = Model.FDI5.id(43);
  public static final ModelId APPLY_RESULT = Model.FDI5.id(44);

  private Fdi5() {}
}
