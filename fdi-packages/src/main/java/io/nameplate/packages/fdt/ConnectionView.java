package io.nameplate.packages.fdt;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.cip.Header;
import io.nameplate.packages.eds.Assembly;
import io.nameplate.packages.eds.ByteSize;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.eds.EdsConnection;
import io.nameplate.packages.eds.EdsFile;
import io.nameplate.packages.eds.Keyword;
import io.nameplate.packages.eds.Param;
import io.nameplate.transport.Bytes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decodes the fields and bit masks of an EDS's connections. */
final class ConnectionView {
  static final String SECTION = "Connection Manager";
  private static final String IO_INFO = "IO_Info";

  // The fields of a ConnectionN. An RPI is followed by a size, and a size by a format.
  private static final int TRIGGER_AND_TRANSPORT = 1;
  private static final int PARAMETERS = 2;
  private static final int OUTPUT_RPI = 3;
  private static final int INPUT_RPI = 6;
  private static final int CONFIG1_SIZE = 9;
  private static final int CONFIG2_SIZE = 11;
  private static final int HELP = 14;
  private static final int PATH = 15;
  private static final int ASYNC = 16;
  private static final int MAX_CONSUMERS = 17;

  private static final int PARAM_MIN = 10;
  private static final int PARAM_MAX = 11;
  private static final int PARAM_DEFAULT = 12;
  private static final int TRANSPORT_CLASSES = 7;
  private static final int SAFETY_FORMAT = 5;

  private final Eds eds;
  private final ChannelView channels;
  private final Set<Long> defaultSafety = new HashSet<>();

  ConnectionView(Eds eds, ChannelView channels) {
    this.eds = eds;
    this.channels = channels;
    eds.file()
        .entry(SECTION, "DefaultSafetyConnections")
        .ifPresent(entry -> entry.fields().forEach(field -> defaultSafety.add(number(field))));
  }

  List<CipConnection> connections() {
    return eds.connections().stream()
        .filter(each -> each.keyword().kind().equals("Connection"))
        .map(this::connection)
        .toList();
  }

  /** An entry such as PollInfo gives a mask, then the numbers of its default InputN and OutputN. */
  List<MasterSlaveConnection> masterSlave() {
    List<MasterSlaveConnection.Kind> usual =
        flags(
            MasterSlaveConnection.Kind.values(),
            requireNonNullElse(number(eds.file().value(IO_INFO, "Default")), 0L));
    List<MasterSlaveConnection> all = new ArrayList<>();
    for (MasterSlaveConnection.Kind kind : MasterSlaveConnection.Kind.values()) {
      eds.file()
          .entry(IO_INFO, kind.keyword)
          .ifPresent(
              info -> {
                Optional<EdsConnection.Point> in = io("Input", info.field(2));
                Optional<EdsConnection.Point> out = io("Output", info.field(3));
                all.add(
                    new MasterSlaveConnection(
                        kind, usual.contains(kind), bytes(in), bytes(out), path(in), path(out)));
              });
    }
    return all;
  }

  private Optional<EdsConnection.Point> io(String kind, EdsFile.Field number) {
    String keyword = kind + number(number);
    return eds.connections().stream()
        .filter(each -> each.keyword().toString().equals(keyword))
        .flatMap(each -> each.points().stream())
        .findFirst();
  }

  private static long bytes(Optional<EdsConnection.Point> point) {
    return point.map(EdsConnection.Point::size).map(ByteSize::usual).orElse(0);
  }

  private static String path(Optional<EdsConnection.Point> point) {
    return point.map(EdsConnection.Point::at).map(at -> at.path().toString()).orElse("");
  }

  private CipConnection connection(EdsConnection connection) {
    EdsFile.Entry entry = connection.entry();
    long mask = requireNonNullElse(number(entry.field(TRIGGER_AND_TRANSPORT)), 0L);
    CipConnection.Direction output = direction(connection, EdsConnection.Role.OUTPUT);
    CipConnection.Direction input = direction(connection, EdsConnection.Role.INPUT);
    CipConnection.Data config2 =
        configuration(connection, CONFIG2_SIZE, EdsConnection.Role.CONFIGURATION);
    CipConnection.Safety safety =
        output.realTimeFormat() != SAFETY_FORMAT && input.realTimeFormat() != SAFETY_FORMAT
            ? null
            : new CipConnection.Safety(
                !carries(output.data()),
                defaultSafety.contains((long) connection.keyword().number()),
                number(entry.field(ASYNC)),
                number(entry.field(MAX_CONSUMERS)));
    return new CipConnection(
        connection.keyword().toString(),
        connection.name(),
        entry.field(HELP).text().strip(),
        eds.path(entry.field(PATH).text()).map(Bytes::toString).orElse(""),
        flags(IntStream.range(0, TRANSPORT_CLASSES).boxed().toArray(Integer[]::new), mask),
        flags(CipConnection.Trigger.values(), mask >> 16),
        flags(CipConnection.TransportType.values(), mask >> 24),
        (mask >> 31) != 0,
        output,
        input,
        configuration(
            connection, CONFIG1_SIZE, config2 == null ? EdsConnection.Role.CONFIGURATION : null),
        config2,
        safety);
  }

  private CipConnection.Direction direction(EdsConnection connection, EdsConnection.Role role) {
    boolean input = role == EdsConnection.Role.INPUT;
    int rpi = input ? INPUT_RPI : OUTPUT_RPI;
    long mask = requireNonNullElse(number(connection.entry().field(PARAMETERS)), 0L);
    long own = input ? mask >> 4 : mask;
    return new CipConnection.Direction(
        data(connection, rpi + 1, role),
        setting(connection.entry().field(rpi)),
        (int) ((own >> 8) & 7),
        flags(CipConnection.SizeType.values(), input ? mask >> 2 : mask),
        flags(CipConnection.ConnectionType.values(), own >> 16),
        flags(CipConnection.Priority.values(), own >> 24));
  }

  private CipConnection.@Nullable Data configuration(
      EdsConnection connection, int sizeField, EdsConnection.@Nullable Role role) {
    EdsFile.Entry entry = connection.entry();
    CipConnection.Data stated =
        new CipConnection.Data(
            setting(entry.field(sizeField)),
            entry.field(sizeField + 1).isEmpty() ? null : "",
            null);
    return carries(stated) ? data(connection, sizeField, role) : null;
  }

  private static boolean carries(CipConnection.Data data) {
    CipConnection.Setting size = data.size();
    return data.format() != null
        || (size != null && !size.equals(CipConnection.Setting.exactly(0)));
  }

  private CipConnection.Data data(
      EdsConnection connection, int sizeField, EdsConnection.@Nullable Role role) {
    Keyword format = Keyword.parse(connection.entry().field(sizeField + 1).text()).orElse(null);
    Header at =
        connection.points().stream()
            .filter(point -> point.role() == role)
            .findFirst()
            .map(EdsConnection.Point::at)
            .orElse(null);
    Channel channel = channels.find(connection.keyword(), at, format);
    CipConnection.Setting size = setting(connection.entry().field(sizeField));
    return new CipConnection.Data(
        size != null || format == null ? size : sizeOf(format, channel),
        format == null ? null : format.toString(),
        channel == null ? null : channel.id());
  }

  /** An empty size is that of the format. A channel's own may be widened by other connections. */
  private CipConnection.@Nullable Setting sizeOf(Keyword format, @Nullable Channel channel) {
    ByteSize stated =
        Optional.ofNullable(eds.assemblies().get(format)).map(Assembly::size).orElse(null);
    Param param = eds.params().get(format);
    if (stated != null && stated.min() == stated.max()) {
      return CipConnection.Setting.exactly(stated.min());
    }
    if (param != null && param.bytes() > 0) {
      return CipConnection.Setting.exactly(param.bytes());
    }
    return channel == null ? null : channel.size();
  }

  private CipConnection.@Nullable Setting setting(EdsFile.Field field) {
    Param param = Keyword.parse(field.text()).map(eds.params()::get).orElse(null);
    if (param == null) {
      return Optional.ofNullable(number(field)).map(CipConnection.Setting::exactly).orElse(null);
    }
    Long min = number(param.entry().field(PARAM_MIN));
    Long max = number(param.entry().field(PARAM_MAX));
    long usual =
        requireNonNullElse(number(param.entry().field(PARAM_DEFAULT)), requireNonNullElse(min, 0L));
    boolean limited = max == null || max > 0; // 0..0 is how files say "no range"
    return new CipConnection.Setting(
        usual, limited ? min : null, limited ? max : null, param.keyword().toString());
  }

  private static @Nullable Long number(EdsFile.Field field) {
    return field.count(0xFFFF_FFFFL).orElse(null);
  }

  /** The meanings whose bits are set, counting from bit 0. */
  private static <T> List<T> flags(T[] meanings, long mask) {
    return IntStream.range(0, meanings.length)
        .filter(bit -> ((mask >> bit) & 1) != 0)
        .mapToObj(bit -> meanings[bit])
        .toList();
  }
}
