package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import io.nameplate.packages.eds.EdsConnection.Point;
import io.nameplate.packages.eds.EdsConnection.Role;
import io.nameplate.packages.eds.EdsFile.Entry;
import io.nameplate.packages.eds.EdsFile.Field;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.transport.cip.CipPath;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Works out from a connection's fields and path which assemblies it carries. */
final class ConnectionReader {
  private static final int TRANSPORT = 1;
  private static final int PARAMETERS = 2;
  private static final int OUTPUT_SIZE = 4;
  private static final int INPUT_SIZE = 7;
  private static final int PROXY_CONFIGURATION_SIZE = 9;
  private static final int CONFIGURATION_SIZE = 11;
  private static final int NAME = 13;
  private static final int PATH = 15;
  private static final int IO_NAME = 4;
  private static final int IO_PATH = 6;
  static final int IO_HELP = 7;
  private static final long LISTEN_OR_INPUT_ONLY = 3L << 24;
  private static final long OWNERS = 3L << 26;
  private static final int HEARTBEAT = 3;
  private static final int RUN_IDLE_HEADER = 4;
  private static final int SAFETY = 5;

  private final Map<Keyword, Param> params;
  private final PathReader paths;

  ConnectionReader(Map<Keyword, Param> params, PathReader paths) {
    this.params = params;
    this.paths = paths;
  }

  static boolean isSafety(Entry connection) {
    return realTimeFormat(connection, Role.OUTPUT) == SAFETY
        || realTimeFormat(connection, Role.INPUT) == SAFETY;
  }

  EdsConnection read(Keyword keyword, Entry entry) {
    long transport = entry.field(TRANSPORT).count(0xFFFF_FFFFL).orElse(0L);
    boolean owns = (transport & OWNERS) != 0 || (transport & LISTEN_OR_INPUT_ONLY) == 0;
    boolean output =
        carries(entry, OUTPUT_SIZE)
            && (owns || !entry.field(OUTPUT_SIZE + 1).isEmpty())
            && realTimeFormat(entry, Role.OUTPUT) != HEARTBEAT;
    boolean input =
        carries(entry, INPUT_SIZE)
            && (realTimeFormat(entry, Role.INPUT) != HEARTBEAT
                || !entry.field(INPUT_SIZE + 1).isEmpty());
    int configuration =
        carries(entry, CONFIGURATION_SIZE) ? CONFIGURATION_SIZE : PROXY_CONFIGURATION_SIZE;
    boolean configured = carries(entry, configuration);
    Map<Role, Header> at =
        instances(paths.assemblies(entry.field(PATH).text()), configured, output, input);

    List<Point> points = new ArrayList<>();
    if (input) {
      points.add(
          point(
              Role.INPUT,
              at,
              entry,
              INPUT_SIZE,
              realTimeFormat(entry, Role.INPUT) == RUN_IDLE_HEADER));
    }
    if (output) {
      points.add(point(Role.OUTPUT, at, entry, OUTPUT_SIZE, false));
    }
    if (configured) {
      points.add(
          point(
              Role.CONFIGURATION,
              at,
              entry,
              configuration,
              configuration == CONFIGURATION_SIZE && carries(entry, PROXY_CONFIGURATION_SIZE)));
    }
    return new EdsConnection(keyword, entry, entry.field(NAME).text().strip(), points);
  }

  /** An entry of DeviceNet's {@code [IO_Info]}, which gives a size and a path but no members. */
  EdsConnection readIo(Keyword keyword, Entry entry) {
    Role role = keyword.kind().equals("Input") ? Role.INPUT : Role.OUTPUT;
    Header at = paths.attribute(entry.field(IO_PATH).text(), false).orElse(null);
    return new EdsConnection(
        keyword,
        entry,
        entry.field(IO_NAME).text().strip(),
        List.of(new Point(role, at, null, size(entry.field(1)), false)));
  }

  /** A size in bytes, given as a number or by the limits of a Param. */
  @Nullable ByteSize size(Field field) {
    Param param = Keyword.parse(field.text()).map(params::get).orElse(null);
    if (param == null) {
      return field
          .count(Integer.MAX_VALUE)
          .map(bytes -> ByteSize.exactly(bytes.intValue()))
          .orElse(null);
    }
    Function<Integer, Integer> limit =
        position ->
            param.entry().field(position).count(FileLimits.ASSEMBLY_BYTES).orElse(0L).intValue();
    int max = limit.apply(ParamReader.MAX);
    return new ByteSize(limit.apply(ParamReader.MIN), max == 0 ? ByteSize.OPEN : max, 0)
        .or(ByteSize.exactly(limit.apply(ParamReader.DEFAULT)));
  }

  /** A full path names configuration, output and input; a shorter one what the connection has. */
  private static Map<Role, Header> instances(
      List<PathReader.Segment> ids, boolean configured, boolean output, boolean input) {
    Role only = output && !input ? Role.OUTPUT : Role.INPUT;
    List<Role> roles =
        switch (ids.size()) {
          case 3 -> List.of(Role.CONFIGURATION, Role.OUTPUT, Role.INPUT);
          case 2 -> {
            boolean instanceFirst = ids.get(0).type() == CipPath.Logical.INSTANCE;
            boolean mixed = instanceFirst && ids.get(1).type() != CipPath.Logical.INSTANCE;
            yield (instanceFirst && configured) || (mixed && output != input)
                ? List.of(Role.CONFIGURATION, only)
                : List.of(Role.OUTPUT, Role.INPUT);
          }
          case 1 ->
              output != input ? List.of(only) : !input ? List.of(Role.CONFIGURATION) : List.of();
          default -> List.of();
        };
    Map<Role, Header> at = new EnumMap<>(Role.class);
    for (int i = 0; i < roles.size(); i++) {
      if (ids.get(i).value() != 0) { // instance 0 is the class, and stands for "none"
        at.put(roles.get(i), Assembly.data(ids.get(i).value()));
      }
    }
    return at;
  }

  private Point point(Role role, Map<Role, Header> at, Entry entry, int size, boolean partial) {
    return new Point(
        role,
        at.get(role),
        Keyword.parse(entry.field(size + 1).text()).orElse(null),
        size(entry.field(size)),
        partial);
  }

  /** Each size field is followed by its format. */
  private boolean carries(Entry entry, int sizeField) {
    ByteSize size = size(entry.field(sizeField));
    return !entry.field(sizeField + 1).isEmpty() || (size != null && size.max() > 0);
  }

  private static long realTimeFormat(Entry entry, Role role) {
    return entry.field(PARAMETERS).count(0xFFFF_FFFFL).orElse(0L) >> (role == Role.OUTPUT ? 8 : 12)
        & 7;
  }
}
