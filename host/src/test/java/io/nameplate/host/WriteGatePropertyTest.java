package io.nameplate.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Value;
import io.nameplate.host.method.RunningMethod;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.settings.Transfer;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.packages.LoadResult;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random requests against a device that judges each write as it arrives. Every value is asked for
 * once, so it tells who asked and for which attribute. The rules also change between two requests
 * of one write, restore or method: while the device holds back its answer to the first.
 */
class WriteGatePropertyTest extends OnBench {
  private static final List<Actor> ACTORS =
      List.of(
          Bench.actor("eve", Role.ENGINEER),
          Bench.actor("ed", Role.ENGINEER),
          Bench.actor("olga", Role.OBSERVER));
  private static final List<String> NAMES = List.of("a", "b", "tidy", "run", "forward");
  private static final CipPath OUTPUT = CipPath.of(0x29, 1, 3);

  private final Map<Integer, Asked> asked = new ConcurrentHashMap<>();
  private final Set<Integer> arrived = ConcurrentHashMap.newKeySet();
  private final List<String> violations = new CopyOnWriteArrayList<>();
  private final AtomicReference<Runnable> onNextWrite = new AtomicReference<>();
  private final List<Saved> saved = new ArrayList<>();
  private final AtomicInteger files = new AtomicInteger();
  private Random random;
  private Adapter adapter;
  private List<Device> names;
  private int lastValue;

  // The rules in force, as the test has arranged them.
  private volatile Actor lockOwner;
  private volatile boolean swapped;
  private volatile boolean older;
  private volatile boolean safety;
  private volatile boolean accepted = true;
  private volatile boolean readOnly;
  private volatile boolean writeOutputs;
  private int major = 2;
  private long serial = 1;
  private final AtomicInteger stops = new AtomicInteger();

  /**
   * @param path null if the value must not arrive at all
   * @param file the description under which it must be sent; 0 for an abort method's, which needs
   *     no lock either
   * @param stops how many stops it has seen; -1 if a stop lets it end
   */
  private record Asked(Actor actor, CipPath path, long serial, int file, int stops) {}

  private record Saved(SettingValues values, boolean swapped) {}

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  void noRequestArrivesThatTheRulesForbidOrTwiceOrUnaudited(long seed) {
    random = new Random(seed);
    adapter = bench.start(newUnit());
    describe(false, false);
    open();
    for (int step = 0; step < 70; step++) {
      onNextWrite.set(random.nextInt(3) == 0 ? disturbance() : null);
      switch (random.nextInt(40)) {
        case 0 -> swapUnit();
        case 1 -> stopAndOpen();
        case 2, 3, 4, 5 -> disturbance().run();
        case 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 -> relent();
        case 16, 17, 18 -> raw();
        case 19, 20, 21, 22, 23, 24, 25 -> restore();
        case 26, 27, 28, 29, 30, 31 -> method(step > 55);
        default -> write();
      }
    }
    bench.restart(options -> options);

    assertThat(violations).isEmpty();
    assertThat(arrived).hasSizeGreaterThan(5);
    List<AuditEntry> trail = bench.plant.audit().find(Bench.ADMIN, AuditQuery.latest(1000));
    assertThat(trail).noneMatch(entry -> entry.outcome() == AuditEntry.Outcome.PENDING);
    assertThat(
            trail.stream()
                .filter(entry -> entry.outcome() == AuditEntry.Outcome.DONE)
                .map(WriteGatePropertyTest::valueOf)
                .filter(value -> value > 0))
        .containsExactlyInAnyOrderElementsOf(arrived);
  }

  private void judge(CipRequest request, long unit) {
    int value = request.data().reader().u16();
    Asked wish = asked.get(value);
    Actor owner = lockOwner;
    Map<String, Boolean> broken = new TreeMap<>();
    broken.put("twice", !arrived.add(value));
    broken.put("not asked for here", wish == null || !request.path().equals(wish.path()));
    broken.put("a device that may not be written", safety || older || !accepted || readOnly);
    broken.put("an output", request.path().equals(OUTPUT) && !writeOutputs);
    broken.put(
        "not in the trail",
        bench.plant.audit().find(Bench.ADMIN, AuditQuery.latest(30)).stream()
            .noneMatch(
                entry -> entry.outcome() == AuditEntry.Outcome.PENDING && valueOf(entry) == value));
    if (wish != null) {
      broken.put("no right", wish.actor().role() == Role.OBSERVER);
      broken.put("another unit", wish.serial() != unit);
      broken.put("another's lock", wish.file() > 0 && owner != null && !owner.equals(wish.actor()));
      broken.put("another description", wish.file() > 0 && wish.file() != files.get());
      broken.put("stopped", wish.stops() >= 0 && wish.stops() != stops.get());
    }
    broken.values().removeIf(is -> !is);
    if (!broken.isEmpty()) {
      violations.add(value + " at " + request.path() + ": " + broken.keySet());
    }
    Optional.ofNullable(onNextWrite.getAndSet(null)).ifPresent(Runnable::run);
  }

  private static int valueOf(AuditEntry entry) {
    String value = entry.newValue();
    return value == null
        ? 0
        : entry.action() == AuditEntry.Action.WRITE
            ? Integer.parseInt(value)
            : entry.action() == AuditEntry.Action.RAW_WRITE ? Bytes.hex(value).reader().u16() : 0;
  }

  private void write() {
    Actor actor = any(ACTORS);
    List<Assignment> assignments =
        Stream.generate(() -> any(NAMES))
            .limit(1 + random.nextInt(3))
            .map(
                name ->
                    new Assignment(
                        name, Value.of(ask(actor, path(name, swapped), files.get(), -1))))
            .toList();
    any(names).write(actor, assignments).join();
  }

  private void raw() {
    Actor actor = any(ACTORS);
    CipPath path = path(any(NAMES), swapped);
    any(names)
        .raw()
        .send(
            actor,
            CipRequest.set(path, new ByteWriter().u16(ask(actor, path, files.get(), -1)).toBytes()))
        .join();
  }

  /** Of values that were saved now or under an earlier description. */
  private void restore() {
    Actor actor = any(ACTORS);
    Device device = any(names);
    Map<String, SavedValue> now = new LinkedHashMap<>();
    NAMES.forEach(name -> now.put(name, SavedValue.of(device.binding(), name, Value.of(0))));
    saved.add(
        new Saved(
            new SettingValues(
                60000,
                30,
                major,
                "",
                device.binding().description().id(),
                now,
                Set.of(),
                Map.of(),
                List.of()),
            swapped));
    Saved source = any(saved);
    List<String> named = random.nextBoolean() ? List.of() : List.of(any(List.of("run", "forward")));
    Map<String, SavedValue> values = new LinkedHashMap<>();
    source
        .values()
        .saved()
        .forEach(
            (name, old) -> {
              boolean wanted = !name.equals("tidy") && (name.length() == 1 || named.contains(name));
              int value =
                  ask(
                      actor,
                      wanted ? path(name, source.swapped()) : null,
                      files.get(),
                      stops.get());
              values.put(
                  name,
                  new SavedValue(
                      Value.of(value), old.description(), old.majorRevision(), old.location()));
            });
    SettingValues fresh =
        new SettingValues(
            60000,
            30,
            source.values().majorRevision(),
            "",
            source.values().description(),
            values,
            Set.of(),
            Map.of(),
            List.of());
    lock(actor);
    device
        .transfers()
        .restore(actor, fresh, new DownloadSelection(named, List.of()), "")
        .thenCompose(Transfer::done)
        .exceptionally(HostException::statusOf)
        .join();
  }

  private void method(boolean mayBecomeSafetyDevice) {
    Actor actor = any(ACTORS);
    int first = ask(actor, path("a", swapped), files.get(), stops.get());
    ask(actor, path("b", swapped), files.get(), stops.get());
    ask(actor, path("tidy", swapped), 0, -1);
    RunningMethod action =
        any(names)
            .methods()
            .start(actor, "stroke", List.of(Value.of(first)))
            .handle((started, refused) -> started)
            .join();
    if (action == null) {
      return;
    }
    Bench.until(
        () ->
            action.done().isDone()
                || action.state().phase() == RunningMethod.Phase.WAITING_FOR_FEEDBACK);
    switch (random.nextInt(10)) {
      case 0 -> stopAndOpen();
      case 1 -> swapUnit();
      case 2, 3, 4 -> disturbance().run();
      case 5, 6 -> write();
      case 7 -> {
        if (mayBecomeSafetyDevice) {
          add("marked.eds", EdsText.of(99, "[Device Classification] Class2 = Safety;"));
          safety = true;
        }
      }
      default -> {}
    }
    action.respond(actor, 1, "");
    action.done().join();
  }

  /** It may run on the device's thread, so all choices are made here. */
  private Runnable disturbance() {
    Actor actor = any(ACTORS);
    boolean swap = random.nextBoolean();
    boolean old = random.nextInt(3) == 0;
    return any(List.of(() -> lock(actor), () -> describe(swap, old), this::breakLock));
  }

  private void lock(Actor actor) {
    if (bench.plant.locks().init(names.get(1), actor, "").join().isGood()) {
      lockOwner = actor;
    }
  }

  private void breakLock() {
    bench.plant.locks().breakLock(names.get(0), Bench.ADMIN).join();
    lockOwner = null;
    stops.incrementAndGet();
  }

  /** Takes away what keeps writes from the device, so that a run does not stay refused. */
  private void relent() {
    breakLock();
    if (older) {
      describe(swapped, false);
    }
    if (readOnly) {
      stopAndOpen();
    }
    accepted = true;
    names.forEach(device -> device.acceptPresentDevice(Bench.ADMIN).join());
  }

  private void swapUnit() {
    serial++;
    if (random.nextBoolean()) {
      major++;
      accepted = false;
      older = true;
    }
    adapter.replace(newUnit());
    Bench.until(
        () ->
            names.stream()
                .map(Device::binding)
                .allMatch(
                    each ->
                        each.state() == LinkState.CONNECTED
                            && each.identity().serialText().equals("%08X".formatted(serial))));
    describe(swapped, false);
  }

  private void stopAndOpen() {
    onNextWrite.set(null);
    stops.incrementAndGet();
    boolean refusing = random.nextInt(4) == 0;
    bench.restart(options -> options.readOnly(refusing));
    readOnly = refusing;
    lockOwner = null;
    open();
  }

  private void open() {
    writeOutputs = random.nextBoolean();
    names =
        Stream.of("M1", "M2")
            .map(name -> DeviceSettings.of(name, adapter.address()).excluding(List.of("tidy")))
            .map(settings -> bench.add(writeOutputs ? OnMixer.withOutputs(settings) : settings))
            .toList();
  }

  private void describe(boolean swap, boolean old) {
    StringBuilder edd =
        new StringBuilder(
            "MANUFACTURER 60000, DEVICE_TYPE 30, DEVICE_REVISION %d, DD_REVISION %d%n"
                .formatted(old ? 1 : major, files.incrementAndGet()));
    for (String name : NAMES) {
      Bytes path = path(name, swap).bytes();
      String header =
          "CLASS=\\\"%X\\\" INSTANCE=\\\"1\\\" ATTRIBUTE=\\\"%X\\\""
              .formatted(path.get(1), path.get(5));
      edd.append(
          """
          VARIABLE NAME { TYPE UNSIGNED_INTEGER(2); }
          COMMAND get_NAME { OPERATION READ; HEADER "SERVICE_CODE=\\"0E\\" PATH"; TRANSACTION { REQUEST { } REPLY { NAME } } }
          COMMAND set_NAME { OPERATION WRITE; HEADER "SERVICE_CODE=\\"10\\" PATH"; TRANSACTION { REQUEST { NAME } REPLY { } } }
          """
              .replace("NAME", name)
              .replace("PATH", header));
    }
    add(
        "mixer.edd",
        edd
            + """
        METHOD undo { DEFINITION { WriteCommand(set_tidy); } }
        METHOD stroke(int n) { DEFINITION {
          tidy = n + 2; add_abort_method(undo); a = n; WriteCommand(set_a); ACKNOWLEDGE("Go on?"); b = n + 1; WriteCommand(set_b); } }
        """);
    swapped = swap;
    older = old;
  }

  private void add(String file, String text) {
    assertThat(bench.plant.imports().add(Bench.ADMIN, file, text.getBytes(UTF_8)).join())
        .allMatch(LoadResult::isAccepted);
  }

  private static CipPath path(String name, boolean swapped) {
    int index = NAMES.indexOf(name);
    return name.equals("forward")
        ? OUTPUT
        : CipPath.of(0x64, 1, 1 + (swapped && index < 2 ? 1 - index : index));
  }

  private int ask(Actor actor, CipPath path, int file, int stopsSeen) {
    asked.put(++lastValue, new Asked(actor, path, serial, file, stopsSeen));
    return lastValue;
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private CipDevice newUnit() {
    AttributeDevice memory =
        new AttributeDevice(new CipIdentity(60000, 43, 30, major, 1, serial, "Mixer"));
    NAMES.forEach(name -> memory.put(path(name, false), Bytes.zeros(2)));
    return new CipDevice() {
      @Override
      public CipIdentity identity() {
        return memory.identity();
      }

      @Override
      public CipReply execute(CipRequest request) {
        if (!CipService.isGet(request.service())) {
          judge(request, memory.identity().serialNumber());
        }
        return memory.execute(request);
      }
    };
  }
}
