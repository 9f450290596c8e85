package io.nameplate.server.history;

import static java.util.stream.Collectors.joining;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.ScaledValue;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Binding;
import io.nameplate.host.Watch;
import io.nameplate.host.store.StoredText;
import io.nameplate.server.opcua.convert.Statuses;
import io.nameplate.transport.channel.DeviceIdentity;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.jspecify.annotations.Nullable;

/**
 * Turns the samples of one parameter into recorded values. Where the device decides the unit or the
 * scaling, a sample waits for a reading of those that is as new as itself.
 */
final class ParameterRecorder implements Watch.Sink {
  /** Answers that are this close belong to one poll. In milliseconds. */
  private static final long SAME_POLL = 25;

  /** Beyond three intervals, for a slow device. In milliseconds. */
  private static final long SILENCE = 30_000;

  private static final int MAX_WAITING = 256;

  private final Consumer<PastValue> store;
  private final Supplier<Binding> bindings;
  private final String name;
  private final long interval;
  private final Deque<Waiting> waiting = new ArrayDeque<>(1);
  private final Map<String, Reading> properties = new HashMap<>(0);
  private @Nullable Form form;
  private long lastSample = Long.MAX_VALUE;

  /** What the description says of the parameter, and which of its properties must be read. */
  private record Form(Variable variable, ValueMeaning fixed, List<String> live) {}

  /** {@code before} is the meaning by the properties that were known when the sample came. */
  private record Waiting(Reading reading, Form form, ValueMeaning before) {}

  ParameterRecorder(
      Consumer<PastValue> store, Supplier<Binding> bindings, String name, Duration interval) {
    this.store = store;
    this.bindings = bindings;
    this.name = name;
    this.interval = interval.toMillis();
  }

  /** The properties of a parameter that give it its meaning, and that only the device knows. */
  static List<String> liveProperties(Parameters parameters, String name) {
    return Stream.of(Parameters.UNIT, ScaledValue.FACTOR)
        .map(property -> parameters.find(name + "/" + property))
        .filter(Objects::nonNull)
        .filter(property -> property.defaultValue() == null)
        .map(Variable::name)
        .toList();
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // comparing two variables costs more than all the rest
  public synchronized void accept(@Nullable Variable variable, Reading reading) {
    long time = reading.time().toEpochMilli();
    if (time - 3 * interval - SILENCE > lastSample) {
      // The machine was suspended, or its clock set forward.
      end(lastSample + interval, PastValue.LOST);
    }
    lastSample = time;
    if (variable == null || reading.value() == null) {
      end(time, Statuses.of(reading.status()).value());
      lastSample = Long.MAX_VALUE;
    } else if (variable.is(Variable.Trait.SECRET)) {
      end(time, StatusCodes.Bad_NotReadable);
    } else {
      if (form == null || form.variable() != variable) {
        form = formOf(variable);
      }
      waiting.add(new Waiting(reading, form, meaning(form)));
      settle(MAX_WAITING);
    }
  }

  synchronized void property(String property, Reading reading) {
    properties.put(property, reading);
    settle(MAX_WAITING);
  }

  private void end(long time, long status) {
    settle(0);
    store.accept(new PastValue(time, status, ValueMeaning.NONE, null));
  }

  /**
   * Stores the samples whose meaning is known, and as Uncertain all but the newest {@code most}.
   */
  private void settle(int most) {
    while (!waiting.isEmpty()) {
      Waiting next = waiting.element();
      long time = next.reading().time().toEpochMilli();
      ValueMeaning meaning = meaning(next.form());
      boolean sure = true;
      for (String each : next.form().live()) {
        Reading property = properties.get(each);
        long later = property == null ? Long.MIN_VALUE : property.time().toEpochMilli() - time;
        if (later < -SAME_POLL && waiting.size() <= most) {
          return;
        }
        sure &=
            property != null
                && property.value() != null
                && later >= -SAME_POLL
                && (later <= SAME_POLL || meaning.equals(next.before()));
      }
      waiting.remove();
      store.accept(
          new PastValue(
              time,
              sure ? Statuses.of(next.reading().status()).value() : StatusCodes.Uncertain,
              meaning,
              next.reading().value()));
    }
  }

  private Form formOf(Variable variable) {
    Binding binding = bindings.get();
    DeviceIdentity identity = binding.identity();
    String basis = identity == null ? "" : identity.vendorId() + "/" + identity.productCode();
    Scaling scaling = variable.scaling();
    if (scaling != null) {
      // The unit is that of the scaled value, and so only a part of what the raw one means.
      basis +=
          " "
              + variable.unit()
              + " "
              + Stream.of(0, 1)
                  .map(
                      raw ->
                          ScaledValue.shown(variable, Value.of(raw), link -> null)
                              .map(StoredText::of)
                              .orElse(""))
                  .collect(joining(" "));
    }
    return new Form(
        variable,
        new ValueMeaning(
            variable.type(),
            scaling == null ? variable.unit() : "",
            basis,
            binding.description().id()),
        liveProperties(binding.parameters(), name));
  }

  private ValueMeaning meaning(Form of) {
    ValueMeaning meaning = of.fixed();
    for (String each : of.live()) {
      Reading property = properties.get(each);
      Value value = property == null ? null : property.value();
      if (value instanceof Value.Text unit) {
        meaning =
            new ValueMeaning(meaning.type(), unit.value(), meaning.basis(), meaning.description());
      } else if (value != null) {
        meaning =
            new ValueMeaning(
                meaning.type(),
                meaning.unit(),
                meaning.basis() + " " + StoredText.of(value),
                meaning.description());
      }
    }
    return meaning;
  }
}
