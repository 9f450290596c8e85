package io.nameplate.host;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.cip.Layout;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a raw request may reach. Where its path does not tell, it is taken to reach everything. */
final class RawRules {
  private static final int SET_ATTRIBUTE_LIST = 0x04;
  private static final int READ_TAG = 0x4C;
  private static final int READ_TAG_FRAGMENTED = 0x52;
  private static final List<CipPath.Logical> PLAIN =
      List.of(
          CipPath.Logical.CLASS,
          CipPath.Logical.INSTANCE,
          CipPath.Logical.ATTRIBUTE,
          CipPath.Logical.MEMBER);

  private static final int CONNECTION_CLASS = 0x05;
  private static final long PARAMETER_CLASS = 0x0F;

  /**
   * Assembly and Register; the discrete and analog output points, and the groups that hold them;
   * Modbus, which reaches coils.
   */
  private static final Set<Long> OUTPUT_CLASSES =
      Set.of(0x04L, 0x07L, 0x09L, 0x0BL, 0x1EL, 0x1FL, 0x21L, 0x22L, 0x44L);

  /** By class, the services of the PCCC and Symbol objects that write data tables and tags. */
  private static final Map<Long, Set<Integer>> TABLE_WRITES =
      Map.of(0x67L, Set.of(0x4B, 0x4C, 0x4D), 0x6BL, Set.of(0x4D, 0x4E, 0x53));

  /**
   * By class, what moves a drive of the standard profile: Run1 and Run2; SpeedRef and TorqueRef.
   */
  private static final Map<Long, Set<Long>> DRIVE_COMMANDS =
      Map.of(0x29L, Set.of(3L, 4L), 0x2AL, Set.of(8L, 12L));

  private final Binding binding;
  private final CipRequest request;

  /** Null if the path holds other segments than numbers and symbols. */
  private final @Nullable List<Segment> segments;

  /** Class, instance and attribute as far as given; null if the path has another form. */
  private final @Nullable List<Long> target;

  RawRules(Binding binding, CipRequest request) {
    this.binding = binding;
    this.request = request;
    this.segments = segmentsOf(request.path());
    this.target =
        segments == null || request.service() == CipService.MULTIPLE_SERVICE_PACKET
            ? null
            : targetOf(segments);
  }

  boolean onlyReads() {
    boolean tag =
        segments != null
            && !segments.isEmpty()
            && segments.get(0) instanceof Segment.Symbol
            && !names(CipPath.Logical.CLASS);
    return CipService.isGet(request.service())
        || (tag && (request.service() == READ_TAG || request.service() == READ_TAG_FRAGMENTED));
  }

  boolean maySendSecret() {
    return reaches(Variable.Trait.SECRET);
  }

  /** Good, or why the request must not be sent. */
  Status check(Plant plant, DeviceSettings settings) {
    if (request.service() >= CipService.REPLY || request.service() < 0) {
      return Status.of(Status.Code.INVALID, "a service code is from 00 to 7F");
    }

    if (!request.path().bytes().isEmpty()
        && request.path().bytes().get(0) < CipPath.Logical.CLASS.code()) {
      return Status.of(
          Status.Code.NOT_SUPPORTED,
          "a path with a port segment would leave the device, and is not sent");
    }
    boolean shows =
        onlyReads()
            ? maySendSecret()
            : reached()
                .anyMatch(
                    each ->
                        each.header().service() == request.service()
                            && has(each.reply(), Variable.Trait.SECRET));
    if (shows) {
      return Status.of(
          Status.Code.NOT_READABLE, "the reply could hold a password or a write-only value");
    }
    return onlyReads() ? Status.GOOD : checkWrite(plant, settings);
  }

  /** The same for a request that may change the device and whose reply no user sees. */
  Status checkWrite(Plant plant, DeviceSettings settings) {
    if (request.service() == CipService.MULTIPLE_SERVICE_PACKET
        || segments == null
        || segments.contains(new Segment.Numbered(CipPath.Logical.CLASS, CONNECTION_CLASS))
        || segments.contains(
            new Segment.Numbered(CipPath.Logical.CLASS, CipClass.CONNECTION_MANAGER))) {
      return Status.of(
          Status.Code.NOT_SUPPORTED,
          "a request that may carry others or open a connection cannot be checked, and is not sent");
    }
    boolean output =
        target == null
            || OUTPUT_CLASSES.contains(target.get(0))
            || movesDrive(target)
            || writesTable(target)
            || reaches(Variable.Trait.OUTPUT);
    return output && !settings.writeOutputs()
        ? WriteRules.OUTPUT
        : WriteRules.ofDevice(plant, binding);
  }

  /** Services that set no attribute, such as Reset and Save, are left to the description. */
  private boolean movesDrive(List<Long> asked) {
    Set<Long> commands = DRIVE_COMMANDS.get(asked.get(0));
    return commands != null
        && switch (request.service()) {
          case CipService.SET_ATTRIBUTE_SINGLE ->
              asked.size() < 3 || commands.contains(asked.get(2));
          case CipService.SET_ATTRIBUTES_ALL, SET_ATTRIBUTE_LIST -> true;
          default -> false;
        };
  }

  /** Other vendors use these numbers too, so a service that the description has is its own. */
  private boolean writesTable(List<Long> asked) {
    return TABLE_WRITES.getOrDefault(asked.get(0), Set.of()).contains(request.service())
        && reached().noneMatch(each -> each.header().service() == request.service());
  }

  private boolean reaches(Variable.Trait trait) {
    return reached().anyMatch(each -> has(each.request(), trait) || has(each.reply(), trait))
        || reachesParameter(trait);
  }

  /**
   * Instance N of the Parameter object is ParamN, also where the description reaches it otherwise.
   */
  private boolean reachesParameter(Variable.Trait trait) {
    if (target == null) {
      return binding.description().model().variables().stream()
          .anyMatch(each -> each.is(trait) && each.name().startsWith("Param"));
    }
    return target.size() > 1
        && target.get(0) == PARAMETER_CLASS
        && binding.parameters().has("Param" + target.get(1), trait);
  }

  private Stream<Command> reached() {
    return binding.description().model().commands().stream()
        .filter(each -> overlaps(each.header()));
  }

  private boolean overlaps(Header header) {
    return target == null
        || (agrees(0, header.classId())
            && agrees(1, header.instance())
            && agrees(2, header.attribute()));
  }

  /** Instance 0 is the class itself, whose services may act on every instance. */
  private boolean agrees(int level, @Nullable Number described) {
    List<Long> asked = requireNonNull(target);
    boolean wholeClass =
        level > 0 && asked.size() > 1 && asked.get(1) == 0 && !CipService.isGet(request.service());
    // Only these services are sure to keep to the attribute in their path.
    boolean single =
        request.service() == CipService.GET_ATTRIBUTE_SINGLE
            || request.service() == CipService.SET_ATTRIBUTE_SINGLE;
    return described == null
        || level >= asked.size()
        || wholeClass
        || (level == 2 && !single)
        || described.longValue() == asked.get(level);
  }

  private boolean has(Layout layout, Variable.Trait trait) {
    return layout.fields().stream()
        .anyMatch(field -> binding.parameters().has(field.variable(), trait));
  }

  private boolean names(CipPath.Logical type) {
    return requireNonNull(segments).stream()
        .anyMatch(each -> each instanceof Segment.Numbered numbered && numbered.type() == type);
  }

  private static @Nullable List<Segment> segmentsOf(CipPath path) {
    try {
      return path.segments();
    } catch (MalformedException other) {
      return null;
    }
  }

  private static @Nullable List<Long> targetOf(List<Segment> segments) {
    List<Long> numbers = new ArrayList<>();
    for (Segment segment : segments) {
      if (numbers.size() == PLAIN.size()
          || !(segment instanceof Segment.Numbered numbered)
          || numbered.type() != PLAIN.get(numbers.size())) {
        return null;
      }
      numbers.add(numbered.value());
    }
    return numbers.isEmpty() ? null : numbers;
  }
}
