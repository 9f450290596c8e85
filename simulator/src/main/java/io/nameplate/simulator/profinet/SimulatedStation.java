package io.nameplate.simulator.profinet;

import static java.util.Objects.requireNonNull;

import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.packages.gsdml.GsdmlModule;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.Block;
import io.nameplate.transport.profinet.DeviceObject;
import io.nameplate.transport.profinet.Diagnosis;
import io.nameplate.transport.profinet.RecordAddress;
import io.nameplate.transport.profinet.Submodule;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** A station that plays the first access point of a GSDML file. Any thread may change it. */
public final class SimulatedStation {
  /** No two starts share a boot time, however quickly they follow each other. */
  private static final AtomicLong BOOT_TIMES = new AtomicLong();

  private final Gsdml file;
  private final int serial;
  private final InstantSource clock;
  private final GsdmlModule.AccessPoint accessPoint;
  private final SimulatedModule head;
  private final SortedMap<Integer, SimulatedModule> modules = new TreeMap<>();
  private final List<Diagnosis> pending = new ArrayList<>();
  private final Map<Integer, String> neighbours = new HashMap<>();
  private String name;
  private int modulesMade;
  private volatile long bootTime = nextBootTime();

  public SimulatedStation(Gsdml file, int serial) {
    this(file, serial, InstantSource.system());
  }

  /** The clock moves its inputs. */
  public SimulatedStation(Gsdml file, int serial, InstantSource clock) {
    this.file = file;
    this.serial = serial;
    this.clock = clock;
    GsdmlModule headItem = file.modules().get(0);
    accessPoint = requireNonNull(headItem.accessPoint());
    head =
        new SimulatedModule(
            file.vendorId(), accessPoint.slot(), headItem, "%08X".formatted(serial));
    modules.put(accessPoint.slot(), head);
    ModuleSelection.modules(headItem)
        .forEach((slot, item) -> modules.computeIfAbsent(slot, free -> make(slot, item)));
    name =
        (accessPoint.stationName().isEmpty()
                ? "station"
                : accessPoint.stationName().toLowerCase(Locale.ROOT))
            + "-"
            + serial;
    neighbours.put(
        1, String.format(Locale.ROOT, "port-%03d.switch-1", 1 + Math.floorMod(serial - 1, 48)));
  }

  public String productName() {
    return head.item().name().text();
  }

  public SimulatedModule head() {
    return head;
  }

  public synchronized SimulatedModule module(int slot) {
    return requireNonNull(modules.get(slot), "the slot is empty");
  }

  public synchronized List<Submodule> plugged() {
    return modules.values().stream().flatMap(each -> each.submodules().stream()).toList();
  }

  public synchronized void rename(String stationName) {
    name = stationName;
  }

  /** Such as {@code port-003.switch-1}. */
  public synchronized void setNeighbour(int port, String peerPort, String peerStation) {
    neighbours.put(port, peerPort + "." + peerStation);
  }

  /** Puts a new module, with a serial number of its own, in place of whatever is in a slot. */
  public synchronized SimulatedModule plug(int slot, String moduleId) {
    GsdmlModule item =
        file.modules().stream()
            .filter(each -> each.id().equals(moduleId))
            .findFirst()
            .orElseThrow(() -> new IllegalArgumentException("the file has no module " + moduleId));
    pull(slot);
    return modules.computeIfAbsent(slot, free -> make(slot, item));
  }

  public synchronized void pull(int slot) {
    modules.remove(slot);
    pending.removeIf(each -> each.slot() == slot);
  }

  /** Replaces all that is pending. */
  public synchronized void setDiagnoses(Diagnosis... diagnoses) {
    pending.clear();
    pending.addAll(List.of(diagnoses));
  }

  /** Ends its AR and changes its boot time. Its records stay, as if a controller had set them. */
  public void restart() {
    bootTime = nextBootTime();
  }

  long bootTime() {
    return bootTime;
  }

  DeviceObject object() {
    return new DeviceObject(file.vendorId(), file.deviceId(), accessPoint.instance());
  }

  boolean hasDeviceAccess() {
    return accessPoint.hasDeviceAccess();
  }

  /** A locally administered one. */
  Bytes mac() {
    return Block.writer().u16(0x0200).u32(serial).toBytes();
  }

  /** Throws {@link RecordRefusal}. */
  synchronized Bytes read(RecordAddress at, int ip) {
    return switch (at.index()) {
      case RecordAddress.APIS -> StandardRecords.apis(plugged());
      case RecordAddress.SUBMODULES -> StandardRecords.submodules(0x0013, 1, ofApi(at.api()));
      case RecordAddress.IM_FILTER -> imFilter();
      case RecordAddress.DIAGNOSIS -> StandardRecords.diagnoses(pending.stream());
      case RecordAddress.DIAGNOSIS_OF_API ->
          StandardRecords.diagnoses(pending.stream().filter(each -> each.api() == at.api()));
      default -> readSubmodule(at, ip);
    };
  }

  /** Throws {@link RecordRefusal}. */
  synchronized void write(RecordAddress at, Bytes data) {
    SimulatedModule module = module(submoduleAt(at).slot());
    if (isIm(at)) {
      (module.hasIm() ? module : head).writeIm(at.index() - RecordAddress.IM0, data);
    } else {
      module.write(at, data);
    }
  }

  private Bytes readSubmodule(RecordAddress at, int ip) {
    Submodule submodule = submoduleAt(at);
    SimulatedModule module = module(at.slot());
    if (isIm(at)) {
      return (module.hasIm() ? module : head).im(at.index() - RecordAddress.IM0);
    }
    if (at.index() == RecordAddress.INTERFACE_DATA && submodule.isInterface()) {
      return StandardRecords.networkInterface(name, mac(), ip);
    }
    if (at.index() == RecordAddress.PORT_DATA && submodule.isPort()) {
      return StandardRecords.port(submodule, neighbours.get(at.subslot() - Submodule.INTERFACE));
    }
    return module.read(at, clock.millis());
  }

  private SimulatedModule make(int slot, GsdmlModule item) {
    return new SimulatedModule(
        file.vendorId(), slot, item, "%08X-%02X".formatted(serial, ++modulesMade));
  }

  private Bytes imFilter() {
    List<Submodule> own =
        modules.values().stream()
            .filter(SimulatedModule::hasIm)
            .map(each -> each.submodules().get(0))
            .toList();
    return Block.writer()
        .bytes(StandardRecords.submodules(0x0030, 0, own))
        .bytes(StandardRecords.submodules(0x0031, 0, own))
        .bytes(StandardRecords.submodules(0x0032, 0, head.submodules().stream().limit(1).toList()))
        .toBytes();
  }

  private List<Submodule> ofApi(long api) {
    List<Submodule> found = plugged().stream().filter(each -> each.api() == api).toList();
    if (found.isEmpty()) {
      throw new RecordRefusal(RecordRefusal.NO_API);
    }
    return found;
  }

  private Submodule submoduleAt(RecordAddress at) {
    return Stream.ofNullable(modules.get(at.slot()))
        .flatMap(module -> module.submodules().stream())
        .filter(each -> each.subslot() == at.subslot() && each.api() == at.api())
        .findFirst()
        .orElseThrow(() -> new RecordRefusal(RecordRefusal.NO_SLOT));
  }

  private static long nextBootTime() {
    return BOOT_TIMES.updateAndGet(last -> Math.max(last + 1, Instant.now().getEpochSecond()));
  }

  private static boolean isIm(RecordAddress at) {
    return at.index() >= RecordAddress.IM0 && at.index() <= RecordAddress.IM0 + 3;
  }
}
