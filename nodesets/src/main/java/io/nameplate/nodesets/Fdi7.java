package io.nameplate.nodesets;

/** The nodes of FDI's communication devices (IEC 62769-7) that others refer to. */
public final class Fdi7 {
  public static final ModelId GENERIC_PROTOCOL = Model.FDI7.id(1378);
  public static final ModelId GENERIC_CONNECTION_POINT = Model.FDI7.id(1742);
  public static final ModelId COMMUNICATION_SERVER_TYPE = Model.FDI7.id(11);
  public static final ModelId SERVER_COMMUNICATION_DEVICE_TYPE = Model.FDI7.id(93);
  public static final ModelId SERVER_COMMUNICATION_SERVICE_TYPE = Model.FDI7.id(233);
  public static final ModelId GENERIC_DEVICE_TYPE = Model.FDI7.id(1913);
  public static final ModelId GENERIC_SERVICE_TYPE = Model.FDI7.id(2133);

  public static final ModelId EDD_DATA_TYPE_ENUM = Model.FDI7.id(2048);
  public static final ModelId EDD_DATA_TYPE_INFO = Model.FDI7.id(2050);

  private Fdi7() {}
}
