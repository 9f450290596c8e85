package io.nameplate.host;

import io.nameplate.edd.value.Status;
import java.util.UUID;

/**
 * Who asks for something, as the front end that let them in has established.
 *
 * @param door {@code opcua}, {@code web}, {@code cli}, or a name of an embedding program's choice
 * @param session what owns a lock: an OPC UA session, a web login or a token
 * @param client the program or machine, for other users to see on a lock
 */
public record Actor(String user, Role role, String door, String session, String client) {
  /** For what the server notices by itself. */
  public static final Actor SERVER = new Actor("", Role.ADMINISTRATOR, "server", "server", "");

  /** The system's user who runs this process, and so has every right to its files. */
  public static Actor local(String door) {
    return new Actor(
        System.getProperty("user.name", ""),
        Role.ADMINISTRATOR,
        door,
        UUID.randomUUID().toString(),
        door);
  }

  /** Good if the actor has the rights of this role. */
  public Status may(Role needed) {
    return role.includes(needed)
        ? Status.GOOD
        : Status.of(
            Status.Code.DENIED, "this needs the role " + needed + ", and " + user + " is " + role);
  }
}
