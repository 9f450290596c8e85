package io.nameplate.nodesets;

/** The types of our own model. Clients store these NodeIds, so none ever changes. */
public final class EtherNetIp {
  /** The name that the profile, IEC 62769-102-2, gives to the protocol. */
  public static final String PROTOCOL_IDENTIFIER = "urn:fdipsd:EtherNetIP";

  public static final ModelId PROTOCOL_TYPE = Model.NAMEPLATE.id(100);
  public static final ModelId CONNECTION_POINT_TYPE = Model.NAMEPLATE.id(200);
  public static final ModelId LINK_TYPE = Model.NAMEPLATE.id(300);

  public static final ModelId SETTINGS_TYPE = Model.NAMEPLATE.id(400);
  public static final ModelId EDD_ACTION_TYPE = Model.NAMEPLATE.id(500);
  public static final ModelId AUDIT_TRAIL_EVENT_TYPE = Model.NAMEPLATE.id(600);

  public static final ModelId COMMUNICATION_TYPE = Model.NAMEPLATE.id(1000);
  public static final ModelId CONNECTION_DATA_TYPE = Model.NAMEPLATE.id(1100);
  public static final ModelId CONNECTION_TYPE = Model.NAMEPLATE.id(1200);
  public static final ModelId MASTER_SLAVE_CONNECTION_TYPE = Model.NAMEPLATE.id(1300);
  public static final ModelId CHANNEL_TYPE = Model.NAMEPLATE.id(1400);
  public static final ModelId CHANNEL_MEMBER = Model.NAMEPLATE.id(1500);

  private EtherNetIp() {}
}
