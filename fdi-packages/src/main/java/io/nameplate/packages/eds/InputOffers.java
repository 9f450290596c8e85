package io.nameplate.packages.eds;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.transport.channel.CyclicSettings;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.enip.cyclic.InputRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The connections of an EDS that may be opened beside a controller, and why each other one may not.
 * A file's label is not trusted alone: the sizes, formats and path must agree with it.
 *
 * @param usable in the file's order
 * @param unusable the reason, by keyword
 * @param inputs the attribute that each connection with inputs carries, by keyword and in the
 *     file's order
 */
public record InputOffers(
    List<InputOffer> usable, Map<Keyword, String> unusable, Map<Keyword, Header> inputs) {
  private static final int TRANSPORT = 1;
  private static final int PARAMETERS = 2;
  private static final int OUTPUT_RPI = 3;
  private static final int OUTPUT_SIZE = 4;
  private static final int OUTPUT_FORMAT = 5;
  private static final int INPUT_RPI = 6;
  private static final int PATH = 15;

  // Bits of the trigger and transport field.
  private static final int CLASS_1 = 1;
  private static final int TRIGGERS = 16;
  private static final int LISTEN_ONLY = 24;
  private static final int OWNERS = 26;
  private static final int SERVER = 31;

  // Bits of the connection parameters for O to T. Those for T to O are 4 higher, or 2 for the size.
  private static final int FIXED_OR_VARIABLE = 0;
  private static final int REAL_TIME_FORMAT = 8;
  private static final int MULTICAST = 17;
  private static final int POINT_TO_POINT = 18;
  private static final int PRIORITIES = 24;
  private static final int INPUT = 4;
  private static final int HEARTBEAT = 3;

  private static final Map<Integer, InputRequest.Format> FORMATS =
      Map.of(
          0,
          InputRequest.Format.MODELESS,
          1,
          InputRequest.Format.ZERO_LENGTH,
          4,
          InputRequest.Format.RUN_IDLE_HEADER);

  /** Ends the reading of one connection. */
  private static final class Unusable extends Exception {
    Unusable(String reason) {
      super(reason, null, false, false);
    }
  }

  /** {@code model} is what the EDS compiles to, which knows the sizes of its assemblies. */
  public static InputOffers of(Eds eds, DeviceDescription model) {
    PathReader paths = new PathReader(eds.params());
    Set<Header> owned = owned(eds, paths);
    List<InputOffer> usable = new ArrayList<>();
    Map<Keyword, String> unusable = new LinkedHashMap<>();
    Map<Keyword, Header> inputs = new LinkedHashMap<>();
    for (EdsConnection connection : eds.connections()) {
      points(connection, EdsConnection.Role.INPUT)
          .findFirst()
          .ifPresent(at -> inputs.put(connection.keyword(), at));
      try {
        requireHarmless(connection, new ConnectionReader(eds.params(), paths));
        usable.add(offer(eds, model, connection, path(connection, paths, owned)));
      } catch (Unusable why) {
        unusable.put(connection.keyword(), String.valueOf(why.getMessage()));
      }
    }
    return new InputOffers(
        List.copyOf(usable),
        Collections.unmodifiableMap(unusable),
        Collections.unmodifiableMap(inputs));
  }

  /**
   * Where a connection's O to T packets would be more than a heartbeat, by any entry of the file.
   */
  private static Set<Header> owned(Eds eds, PathReader paths) {
    Set<Header> owned = new HashSet<>();
    for (EdsConnection connection : eds.connections()) {
      points(connection, EdsConnection.Role.OUTPUT).forEach(owned::add);
      List<PathReader.Segment> ids = paths.assemblies(connection.entry().field(PATH).text());
      if (ids.size() > 1 && (owns(connection) || ConnectionReader.isSafety(connection.entry()))) {
        owned.add(Assembly.data(ids.get(ids.size() - 2).value()));
      }
    }
    for (Assembly assembly : eds.assemblies().values()) {
      ByteSize size = assembly.size();
      if (assembly.path() != null
          && (size == null ? !assembly.members().isEmpty() : size.min() > 0)) {
        owned.add(assembly.path());
      }
    }
    return owned;
  }

  private static void requireHarmless(EdsConnection connection, ConnectionReader sizes)
      throws Unusable {
    EdsFile.Entry entry = connection.entry();
    require(
        connection.keyword().kind().equals("Connection"), "it is not an EtherNet/IP connection");
    require(!ConnectionReader.isSafety(entry), "it is a CIP Safety connection");
    require(!owns(connection), "it would own the device's outputs");
    ByteSize output = sizes.size(entry.field(OUTPUT_SIZE));
    int format = bits(connection, PARAMETERS, REAL_TIME_FORMAT, 3);
    boolean bare =
        output == null
            ? entry.field(OUTPUT_SIZE).isEmpty()
            : output.max() == 0 || (format == HEARTBEAT && output.min() == 0);
    require(
        bare && entry.field(OUTPUT_FORMAT).isEmpty() && (format == HEARTBEAT || format == 0),
        "it carries outputs or a run/idle command, whatever its label says");
    require(bits(connection, TRANSPORT, CLASS_1, 1) == 1, "it is not of class 1");
    int triggers = bits(connection, TRANSPORT, TRIGGERS, 3);
    require(triggers == 0 || triggers % 2 == 1, "it has no cyclic trigger");
  }

  private static CipPath path(EdsConnection connection, PathReader paths, Set<Header> owned)
      throws Unusable {
    List<PathReader.Segment> ids = paths.assemblies(connection.entry().field(PATH).text());
    int last = ids.size() - 1;
    require(
        ids.size() == 3
            || (ids.size() == 2 && ids.get(0).type() == CipPath.Logical.CONNECTION_POINT),
        "its path does not name a heartbeat and an input assembly");
    require(
        !owned.contains(Assembly.data(ids.get(last - 1).value())),
        "its heartbeat would go to an output, whatever its label says");
    require(
        points(connection, EdsConnection.Role.INPUT)
            .anyMatch(Assembly.data(ids.get(last).value())::equals),
        "it has no inputs");
    CipPath path = CipPath.EMPTY.then(CipPath.Logical.CLASS, Assembly.CLASS);
    for (PathReader.Segment id : ids) {
      path = path.then(id.type(), id.value());
    }
    return path;
  }

  private static InputOffer offer(
      Eds eds, DeviceDescription model, EdsConnection connection, CipPath path) throws Unusable {
    EdsConnection.Point point =
        connection.points().stream()
            .filter(each -> each.role() == EdsConnection.Role.INPUT)
            .findFirst()
            .orElseThrow();
    Header at = requireNonNull(point.at());
    ByteSize size =
        point.size() != null
            ? point.size()
            : model.commands().stream()
                .filter(command -> Header.of(command).equals(at))
                .map(Command::block)
                .filter(Objects::nonNull)
                .filter(block -> block.connections().contains(connection.keyword().toString()))
                .map(block -> new ByteSize(block.minBytes(), block.maxBytes(), block.minBytes()))
                .findFirst()
                .orElse(ByteSize.ANY);
    require(
        size.min() <= InputRequest.MAX_BYTES && size.max() > 0, "its inputs do not fit a packet");
    InputRequest.Format format =
        FORMATS.get(bits(connection, PARAMETERS, REAL_TIME_FORMAT + INPUT, 3));
    require(format != null, "its inputs have an unknown real-time format");
    boolean pointToPoint = bits(connection, PARAMETERS, POINT_TO_POINT + INPUT, 1) == 1;
    boolean multicast = bits(connection, PARAMETERS, MULTICAST + INPUT, 1) == 1;
    require(pointToPoint || multicast, "it is neither point-to-point nor multicast");
    return new InputOffer(
        connection.keyword(),
        bits(connection, TRANSPORT, LISTEN_ONLY, 2) == 1,
        at,
        path,
        size,
        requireNonNull(format),
        pointToPoint,
        multicast,
        bits(connection, TRANSPORT, SERVER, 1) == 1,
        side(eds, connection, OUTPUT_RPI, 0),
        side(eds, connection, INPUT_RPI, INPUT));
  }

  /** An RPI is a Param with a range, or one number, or left open. */
  private static InputOffer.Side side(Eds eds, EdsConnection connection, int rpiField, int shift)
      throws Unusable {
    EdsFile.Field rpi = connection.entry().field(rpiField);
    Param param = Keyword.parse(rpi.text()).map(eds.params()::get).orElse(null);
    Duration shortest =
        micros(param == null ? rpi : param.entry().field(ParamReader.MIN))
            .filter(each -> each.compareTo(CyclicSettings.MIN_RPI) > 0)
            .orElse(CyclicSettings.MIN_RPI);
    Duration longest =
        micros(param == null ? rpi : param.entry().field(ParamReader.MAX))
            .filter(each -> each.compareTo(CyclicSettings.MAX_RPI) < 0)
            .orElse(CyclicSettings.MAX_RPI);
    require(shortest.compareTo(longest) <= 0, "it has no RPI from 1 ms to 10 s");
    IoForwardOpen.Priority priority =
        switch (bits(connection, PARAMETERS, PRIORITIES + shift, 3)) {
          case 1 -> IoForwardOpen.Priority.LOW;
          case 2, 3 -> IoForwardOpen.Priority.HIGH;
          default -> IoForwardOpen.Priority.SCHEDULED;
        };
    return new InputOffer.Side(
        shortest,
        longest,
        priority,
        bits(connection, PARAMETERS, FIXED_OR_VARIABLE + shift / 2, 2) == 2);
  }

  private static Optional<Duration> micros(EdsFile.Field field) {
    return field
        .count(0xFFFF_FFFFL)
        .filter(micros -> micros > 0)
        .map(micros -> Duration.ofNanos(1000 * micros));
  }

  private static boolean owns(EdsConnection connection) {
    return bits(connection, TRANSPORT, OWNERS, 2) != 0
        || bits(connection, TRANSPORT, LISTEN_ONLY, 2) == 0;
  }

  private static Stream<Header> points(EdsConnection connection, EdsConnection.Role role) {
    return connection.points().stream()
        .filter(point -> point.role() == role)
        .map(EdsConnection.Point::at)
        .filter(Objects::nonNull);
  }

  private static int bits(EdsConnection connection, int field, int first, int count) {
    return (int) (connection.entry().field(field).count(0xFFFF_FFFFL).orElse(0L) >> first)
        & ((1 << count) - 1);
  }

  private static void require(boolean condition, String otherwise) throws Unusable {
    if (!condition) {
      throw new Unusable(otherwise);
    }
  }
}
