package io.nameplate.nodesets;

/** The nodes of OPC UA for Devices (OPC 10000-100) that others refer to. */
public final class Di {
  public static final ModelId DEVICE_SET = Model.DI.id(5001);
  public static final ModelId NETWORK_SET = Model.DI.id(6078);
  public static final ModelId DEVICE_TOPOLOGY = Model.DI.id(6094);
  public static final ModelId ONLINE_ACCESS = Model.DI.id(6095);
  public static final ModelId MAX_INACTIVE_LOCK_TIME = Model.DI.id(6387);

  public static final ModelId CONNECTS_TO = Model.DI.id(6030);
  public static final ModelId CONNECTS_TO_PARENT = Model.DI.id(6467);
  public static final ModelId IS_ONLINE = Model.DI.id(6031);

  public static final ModelId TOPOLOGY_ELEMENT_TYPE = Model.DI.id(1001);
  public static final ModelId COMPONENT_TYPE = Model.DI.id(15063);
  public static final ModelId DEVICE_TYPE = Model.DI.id(1002);
  public static final ModelId VENDOR_NAMEPLATE_TYPE = Model.DI.id(15035);
  public static final ModelId TAG_NAMEPLATE_TYPE = Model.DI.id(15048);
  public static final ModelId DEVICE_HEALTH_TYPE = Model.DI.id(15051);
  public static final ModelId SUPPORT_INFO_TYPE = Model.DI.id(15054);
  public static final ModelId FUNCTIONAL_GROUP_TYPE = Model.DI.id(1005);
  public static final ModelId CONFIGURABLE_OBJECT_TYPE = Model.DI.id(1004);
  public static final ModelId UI_ELEMENT_TYPE = Model.DI.id(6246);
  public static final ModelId PROTOCOL_TYPE = Model.DI.id(1006);
  public static final ModelId NETWORK_TYPE = Model.DI.id(6247);
  public static final ModelId CONNECTION_POINT_TYPE = Model.DI.id(6308);
  public static final ModelId LOCKING_SERVICES_TYPE = Model.DI.id(6388);
  public static final ModelId TRANSFER_SERVICES_TYPE = Model.DI.id(6526);

  public static final ModelId DEVICE_HEALTH_DIAGNOSTIC_ALARM_TYPE = Model.DI.id(15143);
  public static final ModelId FAILURE_ALARM_TYPE = Model.DI.id(15292);
  public static final ModelId CHECK_FUNCTION_ALARM_TYPE = Model.DI.id(15441);
  public static final ModelId OFF_SPEC_ALARM_TYPE = Model.DI.id(15590);
  public static final ModelId MAINTENANCE_REQUIRED_ALARM_TYPE = Model.DI.id(15739);

  public static final ModelId DEVICE_HEALTH_ENUMERATION = Model.DI.id(6244);
  public static final ModelId FETCH_RESULT_DATA_TYPE = Model.DI.id(6522);
  public static final ModelId TRANSFER_RESULT_ERROR_DATA_TYPE = Model.DI.id(15888);
  public static final ModelId TRANSFER_RESULT_DATA_DATA_TYPE = Model.DI.id(15889);
  public static final ModelId PARAMETER_RESULT_DATA_TYPE = Model.DI.id(6525);

  private Di() {}
}
