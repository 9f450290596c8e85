package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.Encoding;
import io.nameplate.edd.cip.Layout.Field;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipChannel;
import io.nameplate.transport.cip.CipRequest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The fewest requests that give some variables. Immutable, so a poller makes it once. */
public final class ReadPlan {
  private final Parameters parameters;
  private final List<String> names;
  private final Map<String, List<Place>> chosen = new HashMap<>();
  private final Map<String, Status> refused = new HashMap<>();
  private final Map<Source, Integer> readIndex = new HashMap<>();
  private final List<CipChannel.Read> reads;

  ReadPlan(Parameters parameters, List<String> names, boolean trustVendorReads) {
    this.parameters = parameters;
    this.names = List.copyOf(names);
    Map<String, List<Place>> open = new LinkedHashMap<>();
    for (String name : stored(names)) {
      try {
        List<Place> places = usablePlaces(name, trustVendorReads);
        List<Place> whole =
            places.size() == 1
                ? places
                : places.stream().filter(place -> givesAll(name, place)).toList();
        if (whole.size() > 1) {
          open.put(name, whole);
        } else {
          chosen.put(name, whole.isEmpty() ? places : whole);
        }
      } catch (StatusException unreadable) {
        refused.put(name, StatusException.statusOf(unreadable));
      }
    }
    cover(open);
    Map<CipRequest, Integer> distinct = new HashMap<>();
    List<CipChannel.Read> needed = new ArrayList<>();
    for (String name : stored(names)) {
      for (Place place : chosen.getOrDefault(name, List.of())) {
        readIndex.computeIfAbsent(
            place.source(),
            source ->
                distinct.computeIfAbsent(
                    source.read().request(),
                    request -> {
                      needed.add(source.read());
                      return needed.size() - 1;
                    }));
      }
    }
    this.reads = List.copyOf(needed);
  }

  public List<String> names() {
    return names;
  }

  List<CipChannel.Read> reads() {
    return reads;
  }

  /** A reading per name, from an outcome per read. */
  List<Reading> evaluate(List<CipChannel.Outcome> outcomes, Instant time) {
    Evaluation evaluation = new Evaluation(outcomes, time);
    List<Reading> readings = new ArrayList<>(names.size());
    for (String name : names) {
      try {
        readings.add(evaluation.reading(name));
      } catch (StatusException | MalformedException failure) {
        readings.add(Reading.bad(StatusException.statusOf(failure), time));
      }
    }
    return readings;
  }

  /** The variables in the device that the named ones are, or are computed from. */
  private Set<String> stored(List<String> wanted) {
    Set<String> stored = new LinkedHashSet<>();
    for (String name : wanted) {
      Variable raw = parameters.rawOf(name);
      if (raw == null) {
        stored.add(name);
        continue;
      }
      stored.addAll(requireNonNull(raw.scaling()).links());
      if (!name.endsWith(Scaled.FACTOR)) {
        stored.add(raw.name());
      }
    }
    return stored;
  }

  private List<Place> usablePlaces(String name, boolean trustVendorReads) {
    if (parameters.get(name).is(Variable.Trait.SECRET)) {
      throw new StatusException(Status.Code.NOT_READABLE, "the value is write-only");
    }
    List<Place> places = parameters.placesOf(name);
    if (places.isEmpty()) {
      throw new StatusException(
          Status.Code.NO_PLACE, "the description gives this parameter no place in the device");
    }
    List<Place> safe =
        trustVendorReads
            ? places
            : places.stream().filter(place -> !place.source().needsTrust()).toList();
    if (safe.isEmpty()) {
      throw new StatusException(
          Status.Code.NOT_READABLE,
          "service 0x%02X is not known to only read; it needs 'trustVendorReads'"
              .formatted(places.get(0).source().read().request().service()));
    }
    return safe;
  }

  private boolean givesAll(String name, Place place) {
    return Parameters.isWhole(parameters.get(name), place.views().get(0).fields());
  }

  /** Takes each variable from a request that is sent anyway, else from the one that gives most. */
  private void cover(Map<String, List<Place>> open) {
    Set<Source> sent = new HashSet<>();
    Map<Source, Integer> gives = new HashMap<>();
    chosen.values().forEach(places -> places.forEach(place -> sent.add(place.source())));
    open.values()
        .forEach(places -> places.forEach(place -> gives.merge(place.source(), 1, Integer::sum)));
    open.forEach(
        (name, places) -> {
          Place best =
              Collections.max(
                  places,
                  Comparator.comparing((Place place) -> sent.contains(place.source()))
                      .thenComparing(place -> gives.getOrDefault(place.source(), 0)));
          sent.add(best.source());
          places.forEach(place -> gives.merge(place.source(), -1, Integer::sum));
          chosen.put(name, List.of(best));
        });
  }

  /** One set of outcomes being turned into readings; each reply is interpreted once. */
  private final class Evaluation {
    private final Map<Source, Source.Answer> answers = new HashMap<>();
    private final List<CipChannel.Outcome> outcomes;
    private final Instant time;

    Evaluation(List<CipChannel.Outcome> outcomes, Instant time) {
      this.outcomes = outcomes;
      this.time = time;
    }

    Reading reading(String name) {
      Variable raw = parameters.rawOf(name);
      if (raw == null) {
        return fromDevice(name);
      }
      Scaling scaling = requireNonNull(raw.scaling());
      Scaled scaled = new Scaled(scaling, link -> requireNonNull(fromDevice(link).value()));
      Status status =
          scaling.links().stream()
              .map(link -> fromDevice(link).status())
              .filter(each -> !each.isGood())
              .findFirst()
              .orElse(Status.GOOD);
      if (name.endsWith(Scaled.FACTOR)) {
        return new Reading(scaled.factor(), status, time);
      }
      Reading source = fromDevice(raw.name());
      return new Reading(
          scaled.shown(requireNonNull(source.value())),
          status.isGood() ? source.status() : status,
          time);
    }

    private Reading fromDevice(String name) {
      List<Place> places = chosen.get(name);
      if (places == null) {
        throw new StatusException(requireNonNull(refused.get(name)));
      }
      Variable variable = parameters.get(name);
      Status status = Status.GOOD;
      Value value = null;
      SortedMap<Integer, Value> elements = new TreeMap<>();
      for (Place place : places) {
        Source.Answer answer =
            answers.computeIfAbsent(
                place.source(),
                source -> source.interpret(outcomes.get(requireNonNull(readIndex.get(source)))));
        Place.View view = place.in(answer);
        Field first = view.fields().get(0);
        status = status.isGood() ? answer.status() : status;
        if (first.encoding() instanceof Encoding.Raw
            && !view.secrets().isEmpty()
            && !variable.isArray()) {
          value = answer.message().getWithout(first, view.secrets());
        } else if (!variable.isArray() || view.command().block() != null) {
          value = answer.message().get(view.fields());
        } else {
          elements.putAll(answer.message().elements(view.fields()));
        }
      }
      if (value == null) {
        if (elements.size() < variable.elements()) {
          throw new StatusException(
              Status.Code.NO_PLACE, "no command reads some elements of this array");
        }
        value = new Value.Array(List.copyOf(elements.values()));
      }
      if (status.isGood() && !variable.inRange(value)) {
        status =
            Status.of(Status.Code.BEYOND_RANGE, "the value is outside the description's range");
      }
      return new Reading(value, status, time);
    }
  }
}
