package io.nameplate.simulator.profinet;

import static java.util.Objects.requireNonNull;

import io.nameplate.packages.gsdml.GsdmlModule;
import io.nameplate.packages.gsdml.GsdmlSubmodule;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.Block;
import io.nameplate.transport.profinet.RecordAddress;
import io.nameplate.transport.profinet.Submodule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** The head of a simulated station or one of its modules, with its records and inputs. */
public final class SimulatedModule {
  /** Those of I&M1 to 3, without their headers. */
  private static final List<Integer> TAG_BYTES = List.of(54, 16, 54);

  private final int vendorId;
  private final int slot;
  private final GsdmlModule item;
  private final String serialNumber;
  private final SortedMap<Integer, GsdmlSubmodule> items;
  private final List<Submodule> submodules;
  private final Map<List<Integer>, Bytes> records = new HashMap<>();
  private final Map<Integer, Bytes> heldInputs = new HashMap<>();
  private final List<Bytes> tags = new ArrayList<>();
  private final @Nullable SimulatedDriveObject drive;
  private boolean inputsValid = true;
  private boolean hasIm = true;
  private int tagChanges;

  SimulatedModule(int vendorId, int slot, GsdmlModule item, String serialNumber) {
    this.vendorId = vendorId;
    this.slot = slot;
    this.item = item;
    this.serialNumber = serialNumber;
    items = ModuleSelection.submodules(item);
    submodules =
        items.entrySet().stream()
            .map(
                each ->
                    new Submodule(
                        each.getValue().api(),
                        slot,
                        item.ident(),
                        each.getKey(),
                        each.getValue().ident()))
            .toList();
    items.forEach(
        (subslot, each) ->
            each.records()
                .forEach(
                    record -> records.put(List.of(subslot, record.index()), record.defaults())));
    for (int bytes : TAG_BYTES) {
      tags.add(new Block(0x0021 + tags.size(), 0, StandardRecords.text("", bytes)).encode());
    }
    drive =
        submodules.stream().anyMatch(each -> each.api() == Submodule.PROFIDRIVE_API)
            ? new SimulatedDriveObject()
            : null;
  }

  public String serialNumber() {
    return serialNumber;
  }

  public List<Submodule> submodules() {
    return submodules;
  }

  public SimulatedDriveObject drive() {
    return requireNonNull(drive, "the module is no drive object");
  }

  public synchronized Bytes record(int subslot, int index) {
    Bytes data = records.get(List.of(subslot, index));
    if (data == null) {
      throw new RecordRefusal(RecordRefusal.NO_INDEX);
    }
    return data;
  }

  /** As a controller would, but of any length. */
  public synchronized void setRecord(int subslot, int index, Bytes data) {
    records.put(List.of(subslot, index), data);
  }

  /** The inputs stop moving. */
  public synchronized void holdInputs(int subslot, Bytes data) {
    heldInputs.put(subslot, data);
  }

  /** Sets the provider status of all its inputs. */
  public synchronized void setInputsValid(boolean valid) {
    inputsValid = valid;
  }

  /** From now on it answers with the I&M data of the station. */
  public synchronized void dropIm() {
    hasIm = false;
  }

  synchronized boolean hasIm() {
    return hasIm && !submodules.isEmpty();
  }

  GsdmlModule item() {
    return item;
  }

  synchronized Bytes im(int number) {
    return number == 0
        ? StandardRecords.im0(vendorId, item.orderNumber(), serialNumber, tagChanges)
        : tags.get(number - 1);
  }

  synchronized void writeIm(int number, Bytes data) {
    if (number == 0) {
      throw new RecordRefusal(RecordRefusal.DENIED);
    }
    tags.set(number - 1, inPlaceOf(im(number), data));
    tagChanges++;
  }

  synchronized Bytes read(RecordAddress at, long millis) {
    GsdmlSubmodule.IoData inputs = requireNonNull(items.get(at.subslot())).inputs();
    if (at.index() == RecordAddress.INPUTS && inputs.bytes() > 0) {
      Bytes held = heldInputs.get(at.subslot());
      return StandardRecords.inputs(
          held != null ? held : MovingInputs.at(millis, slot, inputs), inputsValid);
    }
    return at.index() == RecordAddress.DRIVE_PARAMETERS && drive != null
        ? drive.fetch()
        : record(at.subslot(), at.index());
  }

  synchronized void write(RecordAddress at, Bytes data) {
    if (at.index() == RecordAddress.DRIVE_PARAMETERS && drive != null) {
      drive.take(data);
    } else {
      setRecord(at.subslot(), at.index(), inPlaceOf(record(at.subslot(), at.index()), data));
    }
  }

  private static Bytes inPlaceOf(Bytes old, Bytes data) {
    if (data.size() != old.size()) {
      throw new RecordRefusal(RecordRefusal.WRONG_LENGTH);
    }
    return data;
  }
}
