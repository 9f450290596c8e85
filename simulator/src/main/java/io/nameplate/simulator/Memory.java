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
final class Memory {
  private final Script script;
  private final long serialNumber;
  private final Map<Block, Bytes> blocks = new HashMap<>();

  /** The values that were given. They no longer drift, and some lie in no block. */
  private final Map<Cell, Value> given = new HashMap<>();

  private double driftSeconds;

  Memory(Script script, long serialNumber) {
    this.script = script;
    this.serialNumber = serialNumber;
  }

  Memory copy() {
    Memory copy = new Memory(script, serialNumber);
    copy.blocks.putAll(blocks);
    copy.given.putAll(given);
    copy.driftSeconds = driftSeconds;
    return copy;
  }

  void drift(double seconds) {
    driftSeconds += seconds;
  }

  Bytes read(Block block) {
    Bytes data = stored(block);
    for (View view : script.drifting(block)) {
      Optional<Value> drifted = drifted(script.cell(view.item()));
      data = drifted.isPresent() ? view.put(data, drifted.get()) : data;
    }
    return data;
  }

  Value get(View.Item item) {
    Cell cell = script.cell(item);
    for (Cell.Slot slot : cell.slots()) {
      Value value = slot.view().get(read(slot.block()));
      if (value != null) {
        return value;
      }
    }
    return drifted(cell).orElse(given.getOrDefault(cell, cell.initial()));
  }

  void set(View.Item item, Value value) {
    spread(Map.of(script.cell(item), value), new HashSet<>());
  }

  /**
   * Replaces a block. Measurements in it are sent back by whoever writes a neighbour, and go on.
   */
  void write(Block block, Bytes data) {
    Map<Cell, Value> changes = changes(block, read(block), data);
    changes.keySet().removeIf(cell -> !cell.isWritable() && drifted(cell).isPresent());
    blocks.put(block, data);
    spread(changes, new HashSet<>(Set.of(block)));
  }

  /**
   * Puts values in all their places. That changes whatever overlaps them there, which has places of
   * its own, so the change travels on in waves that reach each block once.
   */
  private void spread(Map<Cell, Value> first, Set<Block> reached) {
    Map<Cell, Value> wave = first;
    while (!wave.isEmpty()) {
      Map<Block, Bytes> before = new LinkedHashMap<>();
      wave.forEach(
          (cell, value) -> {
            given.put(cell, value);
            for (Cell.Slot slot : cell.slots()) {
              if (!reached.contains(slot.block())) {
                before.putIfAbsent(slot.block(), stored(slot.block()));
                blocks.put(slot.block(), slot.view().put(stored(slot.block()), value));
              }
            }
          });
      reached.addAll(before.keySet());
      Map<Cell, Value> next = new LinkedHashMap<>();
      before.forEach((block, old) -> next.putAll(changes(block, old, stored(block))));
      next.keySet().removeAll(wave.keySet());
      wave = next;
    }
  }

  private Map<Cell, Value> changes(Block block, Bytes before, Bytes after) {
    Map<Cell, Value> changes = new LinkedHashMap<>();
    if (before.equals(after)) {
      return changes;
    }
    for (View view : block.views()) {
      Value value = view.get(after);
      if (value != null && !value.equals(view.get(before))) {
        Cell cell = script.cell(view.item());
        changes.putIfAbsent(cell, view.completed(value, given.getOrDefault(cell, cell.initial())));
      }
    }
    return changes;
  }

  private Bytes stored(Block block) {
    return blocks.getOrDefault(block, script.initial(block));
  }

  private Optional<Value> drifted(Cell cell) {
    Drift drift = cell.drift();
    return drift == null || driftSeconds == 0 || given.containsKey(cell)
        ? Optional.empty()
        : drift.after(driftSeconds, serialNumber);
  }
}
