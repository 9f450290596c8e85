package io.nameplate.drivers.enip;

import io.nameplate.drivers.Effect;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The one table of what a CIP request does. Where its path does not tell, it reaches outputs. */
final class CipEffects {
  private static final int SET_ATTRIBUTE_LIST = 0x04;
  private static final int SET_MEMBER = 0x19;
  private static final int CONNECTION_CLASS = 0x05;
  private static final long MODBUS_CLASS = 0x44;

  /** Read Tag, whole and in fragments. */
  private static final Set<Integer> TAG_READS = Set.of(0x4C, 0x52);

  /** Reset, Start and Stop. */
  private static final Set<Integer> COMMAND_SERVICES = Set.of(0x05, 0x06, 0x07);

  /** The Modbus object's Write Coils and Passthrough. */
  private static final Set<Integer> COIL_WRITES = Set.of(0x4F, 0x51);

  /** By class, the services of the PCCC and Symbol objects that write data tables and tags. */
  private static final Map<Long, Set<Integer>> TABLE_WRITES =
      Map.of(0x67L, Set.of(0x4B, 0x4C, 0x4D), 0x6BL, Set.of(0x4D, 0x4E, 0x53));

  /** Register, the discrete and analog output points, and the groups that hold them. */
  private static final Set<Long> OUTPUT_CLASSES =
      Set.of(0x07L, 0x09L, 0x0BL, 0x1EL, 0x1FL, 0x21L, 0x22L);

  /** By class, the attributes that are no settings. */
  private static final Map<Long, Map<Long, Effect>> ATTRIBUTES =
      Map.of(
          // Register: Data
          0x07L, Map.of(4L, Effect.OUTPUT),
          // Discrete and Analog Output Point: Value
          0x09L, Map.of(3L, Effect.OUTPUT),
          0x0BL, Map.of(3L, Effect.OUTPUT),
          // Discrete and Analog Output Group: Command
          0x1EL, Map.of(6L, Effect.OUTPUT),
          0x21L, Map.of(6L, Effect.OUTPUT),
          // Control Supervisor: Run1, Run2, NetCtrl; FaultRst, ForceFault
          0x29L,
              Map.of(
                  3L,
                  Effect.OUTPUT,
                  4L,
                  Effect.OUTPUT,
                  5L,
                  Effect.OUTPUT,
                  12L,
                  Effect.COMMAND,
                  17L,
                  Effect.COMMAND),
          // AC/DC Drive: NetRef, and the speed, torque and process references
          0x2AL,
              Map.of(4L, Effect.OUTPUT, 8L, Effect.OUTPUT, 12L, Effect.OUTPUT, 14L, Effect.OUTPUT),
          // TCP/IP Interface: the method and the address, which would take the device away from us
          0xF5L, Map.of(3L, Effect.COMMAND, 5L, Effect.COMMAND));

  private CipEffects() {}

  /**
   * @param described whether the description has a command with this service and path. Vendors give
   *     objects attributes and services of their own, which only then are known to be no outputs
   */
  static Effect of(CipRequest request, boolean described) {
    int service = request.service();
    RequestPath path = RequestPath.of(request);
    if (CipService.isGet(service) || (path.isTag() && TAG_READS.contains(service))) {
      return Effect.READ;
    }
    List<Long> target = path.target();
    boolean single =
        service == CipService.SET_ATTRIBUTE_SINGLE && target != null && target.size() > 2;
    if (service == CipService.MULTIPLE_SERVICE_PACKET
        || path.segments() == null
        || ((path.namesClass(CONNECTION_CLASS) || path.namesClass(CipClass.CONNECTION_MANAGER))
            && !(described && single))) {
      return Effect.TUNNEL;
    }
    if (target == null) {
      return described && request.path().bytes().isEmpty() ? Effect.SETTING : Effect.OUTPUT;
    }
    long classId = target.get(0);
    if (classId == CipClass.ASSEMBLY
        || (OUTPUT_CLASSES.contains(classId) && !(described && single))
        || (classId == MODBUS_CLASS && (!described || COIL_WRITES.contains(service)))
        || (!described && TABLE_WRITES.getOrDefault(classId, Set.of()).contains(service))) {
      return Effect.OUTPUT;
    }
    Map<Long, Effect> attributes = ATTRIBUTES.getOrDefault(classId, Map.of());
    if (single) {
      return attributes.getOrDefault(target.get(2), Effect.SETTING);
    }
    return switch (service) {
      case CipService.SET_ATTRIBUTE_SINGLE,
          CipService.SET_ATTRIBUTES_ALL,
          SET_ATTRIBUTE_LIST,
          SET_MEMBER ->
          attributes.values().stream().reduce(Effect.SETTING, Effect::max);
      default -> COMMAND_SERVICES.contains(service) ? Effect.COMMAND : Effect.SETTING;
    };
  }
}
