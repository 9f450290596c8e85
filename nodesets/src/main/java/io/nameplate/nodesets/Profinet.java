package io.nameplate.nodesets;

/** The types of our own model for PROFINET. Clients store these NodeIds, so none ever changes. */
public final class Profinet {
  public static final ModelId STATION_COMMUNICATION_TYPE = Model.NAMEPLATE.id(2000);
  public static final ModelId SUBMODULE_TYPE = Model.NAMEPLATE.id(2100);
  public static final ModelId PROCESS_CHANNEL_TYPE = Model.NAMEPLATE.id(2200);
  public static final ModelId PROCESS_VALUE = Model.NAMEPLATE.id(2300);

  private Profinet() {}
}
