package io.nameplate.transport.cip;

/** The object classes that Nameplate itself addresses. */
public final class CipClass {
  public static final int IDENTITY = 0x01;
  public static final int MESSAGE_ROUTER = 0x02;
  public static final int ASSEMBLY = 0x04;
  public static final int CONNECTION_MANAGER = 0x06;
  public static final int TCP_IP_INTERFACE = 0xF5;
  public static final int ETHERNET_LINK = 0xF6;

  private CipClass() {}
}
