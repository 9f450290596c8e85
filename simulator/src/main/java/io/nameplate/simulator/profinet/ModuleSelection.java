package io.nameplate.simulator.profinet;

import static java.util.Objects.requireNonNull;

import io.nameplate.packages.gsdml.GsdmlModule;
import io.nameplate.packages.gsdml.GsdmlSubmodule;
import io.nameplate.transport.profinet.Submodule;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Chooses what a simulated station has plugged. */
final class ModuleSelection {
  /** How many modules a station gets if its file names none for a slot. */
  private static final int CHOSEN = 8;

  private ModuleSelection() {}

  /** By slot: the head, and its fixed and default modules, or else the first few that fit. */
  static SortedMap<Integer, GsdmlModule> modules(GsdmlModule head) {
    GsdmlModule.AccessPoint accessPoint = requireNonNull(head.accessPoint());
    List<GsdmlModule.Place<GsdmlModule>> places =
        accessPoint.modules().stream()
            .filter(place -> !submodules(place.item()).isEmpty())
            .toList();
    SortedMap<Integer, GsdmlModule> slots = new TreeMap<>(Map.of(accessPoint.slot(), head));
    addUsual(places, slots);
    if (slots.size() == 1) {
      for (GsdmlModule.Place<GsdmlModule> place : places) {
        if (slots.size() <= CHOSEN) {
          addWhereFree(place, slots);
        }
      }
    }
    return slots;
  }

  /** By subslot: the fixed and default ones, and the first that fits if none of those has data. */
  static SortedMap<Integer, GsdmlSubmodule> submodules(GsdmlModule module) {
    SortedMap<Integer, GsdmlSubmodule> subslots = new TreeMap<>();
    addUsual(module.submodules(), subslots);
    for (GsdmlModule.Place<GsdmlSubmodule> place : module.submodules()) {
      if (subslots.headMap(Submodule.INTERFACE).isEmpty()
          && !subslots.containsValue(place.item())) {
        addWhereFree(place, subslots);
      }
    }
    return subslots;
  }

  private static <T> void addUsual(List<GsdmlModule.Place<T>> places, Map<Integer, T> taken) {
    places.forEach(
        place -> place.usual().places().forEach(at -> taken.putIfAbsent(at, place.item())));
  }

  private static <T> void addWhereFree(GsdmlModule.Place<T> place, Map<Integer, T> taken) {
    place
        .allowed()
        .places()
        .filter(at -> !taken.containsKey(at))
        .findFirst()
        .ifPresent(at -> taken.put(at, place.item()));
  }
}
