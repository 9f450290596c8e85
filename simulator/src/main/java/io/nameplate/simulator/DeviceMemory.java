package io.nameplate.simulator;

import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What one device holds. Only what differs from the script's initial state is stored, and drift is
 * worked out when a value is asked for. Not thread-safe.
 */
final class DeviceMemory {
  private final PlayedDescription played;
  private final long serialNumber;
  private final Map<SimulatedBlock, Bytes> blocks = new HashMap<>();

  /** The values that were given. They no longer drift, and some lie in no block. */
  private final Map<SimulatedValue, Value> given = new HashMap<>();

  private double driftSeconds;

  DeviceMemory(PlayedDescription played, long serialNumber) {
    this.played = played;
    this.serialNumber = serialNumber;
  }

  DeviceMemory copy() {
    DeviceMemory copy = new DeviceMemory(played, serialNumber);
    copy.blocks.putAll(blocks);
    copy.given.putAll(given);
    copy.driftSeconds = driftSeconds;
    return copy;
  }

  void drift(double seconds) {
    driftSeconds += seconds;
  }

  Bytes read(SimulatedBlock block) {
    Bytes data = stored(block);
    for (ValueField view : played.drifting(block)) {
      Optional<Value> drifted = drifted(played.cell(view.item()));
      data = drifted.isPresent() ? view.put(data, drifted.get()) : data;
    }
    return data;
  }

  Value get(ValueField.Item item) {
    SimulatedValue cell = played.cell(item);
    for (SimulatedValue.Slot slot : cell.slots()) {
      Value value = slot.view().get(read(slot.block()));
      if (value != null) {
        return value;
      }
    }
    return drifted(cell).orElse(given.getOrDefault(cell, cell.initial()));
  }

  void set(ValueField.Item item, Value value) {
    spread(Map.of(played.cell(item), value), new HashSet<>());
  }

  /**
   * Replaces a block. Measurements in it are sent back by whoever writes a neighbour, and go on.
   */
  void write(SimulatedBlock block, Bytes data) {
    Map<SimulatedValue, Value> changes = changes(block, read(block), data);
    changes.keySet().removeIf(cell -> !cell.isWritable() && drifted(cell).isPresent());
    blocks.put(block, data);
    spread(changes, new HashSet<>(Set.of(block)));
  }

  /**
   * Puts values in all their locations. That changes whatever overlaps them there, which has
   * locations of its own, so the change travels on in waves that reach each block once.
   */
  private void spread(Map<SimulatedValue, Value> first, Set<SimulatedBlock> reached) {
    Map<SimulatedValue, Value> wave = first;
    while (!wave.isEmpty()) {
      Map<SimulatedBlock, Bytes> before = new LinkedHashMap<>();
      wave.forEach(
          (cell, value) -> {
            given.put(cell, value);
            for (SimulatedValue.Slot slot : cell.slots()) {
              if (!reached.contains(slot.block())) {
                before.putIfAbsent(slot.block(), stored(slot.block()));
                blocks.put(slot.block(), slot.view().put(stored(slot.block()), value));
              }
            }
          });
      reached.addAll(before.keySet());
      Map<SimulatedValue, Value> next = new LinkedHashMap<>();
      before.forEach((block, old) -> next.putAll(changes(block, old, stored(block))));
      next.keySet().removeAll(wave.keySet());
      wave = next;
    }
  }

  private Map<SimulatedValue, Value> changes(SimulatedBlock block, Bytes before, Bytes after) {
    Map<SimulatedValue, Value> changes = new LinkedHashMap<>();
    if (before.equals(after)) {
      return changes;
    }
    for (ValueField view : block.views()) {
      Value value = view.get(after);
      if (value != null && !value.equals(view.get(before))) {
        SimulatedValue cell = played.cell(view.item());
        changes.putIfAbsent(cell, view.completed(value, given.getOrDefault(cell, cell.initial())));
      }
    }
    return changes;
  }

  private Bytes stored(SimulatedBlock block) {
    return blocks.getOrDefault(block, played.initial(block));
  }

  private Optional<Value> drifted(SimulatedValue cell) {
    SimulatedDrift drift = cell.drift();
    return drift == null || driftSeconds == 0 || given.containsKey(cell)
        ? Optional.empty()
        : drift.after(driftSeconds, serialNumber);
  }
}
