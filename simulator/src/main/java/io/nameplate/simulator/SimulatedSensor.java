package io.nameplate.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.Description;
import io.nameplate.simulator.iolink.PortDevice;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduIndex;
import java.nio.ByteOrder;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Plays an IODD: each index starts with its defaults, and the process data moves. */
public final class SimulatedSensor implements PortDevice {
  private final Map<Integer, Bytes> indices = new HashMap<>();
  private final Map<Integer, List<ValueField>> fields = new HashMap<>();
  private final Map<List<Integer>, List<ValueField>> writable = new HashMap<>();
  private final IdentityHashMap<ValueField, SimulatedDrift> drifts = new IdentityHashMap<>();
  private final InstantSource clock;
  private final long start;
  private final long serialNumber;

  public SimulatedSensor(Description description, long serialNumber, InstantSource clock) {
    this.clock = clock;
    this.serialNumber = serialNumber;
    start = clock.millis();
    Map<String, Variable> variables = new HashMap<>();
    description.model().variables().forEach(each -> variables.put(each.name(), each));
    for (Command command : description.model().commands()) {
      Isdu isdu = (Isdu) command.target();
      if (isdu.writes()) {
        writable.putIfAbsent(
            List.of(isdu.index(), isdu.subindex()),
            ValueField.allOf(command.request(), variables::get));
      } else if (!indices.containsKey(isdu.index())) {
        define(isdu, ValueField.allOf(command.reply(), variables::get));
      }
    }
    // An IODD allows these to be written with the rest of their record.
    fields.forEach(
        (index, all) -> {
          if (all.stream().anyMatch(each -> each.variable().is(Variable.Trait.WRITABLE))) {
            writable.putIfAbsent(List.of(index, 0), all);
          }
        });
    Description.Product product = description.product();
    ByteWriter page =
        new ByteWriter(ByteOrder.BIG_ENDIAN).zeros(4).u8(0x10 | product.minorRevision()).zeros(2);
    page.u16(product.vendorId()).u8(product.productCode() >> 16).u16(product.productCode());
    indices.put(IsduIndex.DIRECT_PARAMETERS, page.zeros(4).toBytes());
    Map.of(
            IsduIndex.VENDOR_NAME,
            product.vendorName(),
            IsduIndex.PRODUCT_NAME,
            product.productName(),
            IsduIndex.SERIAL_NUMBER,
            "%08X".formatted(serialNumber))
        .forEach(
            (index, text) ->
                indices.computeIfPresent(
                    index,
                    (key, room) -> {
                      byte[] bytes = text.getBytes(UTF_8);
                      int length = Math.min(bytes.length, room.size());
                      return Bytes.copyOf(bytes, 0, length);
                    }));
  }

  /** Process data that is set stays as it is. */
  public synchronized SimulatedSensor set(int index, Bytes data) {
    indices.put(index, data);
    if (index == IsduIndex.PROCESS_INPUT) {
      drifts.clear();
    }
    return this;
  }

  @Override
  public synchronized Answer access(int index, int subindex, @Nullable Bytes data) {
    Bytes held = indices.get(index);
    List<ValueField> written = writable.get(List.of(index, subindex));
    if (held == null && written == null) {
      return Answer.refusal(0x8011);
    }
    if (data != null) {
      return written == null
          ? Answer.refusal(subindex == 0 ? 0x8023 : 0x8012)
          : write(index, subindex, written, data);
    }
    if (held == null || subindex != 0) {
      return Answer.refusal(held == null ? 0x8023 : 0x8012);
    }
    return new Answer(0, index == IsduIndex.PROCESS_INPUT ? drifted(held) : held);
  }

  private void define(Isdu isdu, List<ValueField> all) {
    Bytes data = Bytes.zeros(isdu.bytes());
    for (ValueField field : all) {
      Value initial = SimulatedValue.initial(field.variable(), field.element());
      data = field.put(data, initial);
      SimulatedDrift drift =
          SimulatedDrift.of(field.item(), List.of(field.variable()), initial, List.of());
      if (drift != null && isdu.index() == IsduIndex.PROCESS_INPUT) {
        drifts.put(field, drift);
      }
    }
    indices.put(isdu.index(), data);
    fields.put(isdu.index(), all);
  }

  private Bytes drifted(Bytes held) {
    Bytes data = held;
    for (Map.Entry<ValueField, SimulatedDrift> each : drifts.entrySet()) {
      Optional<Value> now = each.getValue().after((clock.millis() - start) / 1000.0, serialNumber);
      data = now.isPresent() ? each.getKey().put(data, now.get()) : data;
    }
    return data;
  }

  private Answer write(int index, int subindex, List<ValueField> written, Bytes data) {
    Bytes held = indices.get(index);
    Bytes padded = new ByteWriter().bytes(data).growTo(IsduIndex.MAX_BYTES).toBytes();
    for (ValueField field : written) {
      Value value = field.get(padded);
      if (value != null && field.variable().type().isNumber() && !field.admits(value)) {
        return Answer.refusal(0x8030);
      }
      for (ValueField place : fields.getOrDefault(index, List.of())) {
        if (held != null && value != null && place.item().equals(field.item())) {
          held = place.put(held, value);
        }
      }
    }
    if (held != null) {
      indices.put(index, subindex == 0 ? data : held);
    }
    return new Answer(0, Bytes.EMPTY);
  }
}
