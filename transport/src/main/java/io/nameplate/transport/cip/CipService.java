package io.nameplate.transport.cip;

/** The service codes that Nameplate itself sends or must recognise. */
public final class CipService {
  public static final int GET_ATTRIBUTES_ALL = 0x01;
  public static final int SET_ATTRIBUTES_ALL = 0x02;
  public static final int GET_ATTRIBUTE_LIST = 0x03;
  public static final int MULTIPLE_SERVICE_PACKET = 0x0A;
  public static final int GET_ATTRIBUTE_SINGLE = 0x0E;
  public static final int SET_ATTRIBUTE_SINGLE = 0x10;
  public static final int GET_MEMBER = 0x18;

  // The Connection Manager's; on other objects these codes mean other things.
  public static final int FORWARD_CLOSE = 0x4E;
  public static final int UNCONNECTED_SEND = 0x52;
  public static final int FORWARD_OPEN = 0x54;
  public static final int LARGE_FORWARD_OPEN = 0x5B;

  /** Set in the service code of a reply. */
  public static final int REPLY = 0x80;

  private CipService() {}

  /** Whether the service is a common one that changes nothing, on whatever object. */
  public static boolean isGet(int service) {
    return service == GET_ATTRIBUTES_ALL
        || service == GET_ATTRIBUTE_LIST
        || service == GET_ATTRIBUTE_SINGLE
        || service == GET_MEMBER;
  }
}
