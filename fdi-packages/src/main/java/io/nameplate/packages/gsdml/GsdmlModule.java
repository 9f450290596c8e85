package io.nameplate.packages.gsdml;

import io.nameplate.edd.model.Label;
import io.nameplate.transport.profinet.Submodule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A module item, or that of a device access point.
 *
 * @param accessPoint null for a module
 */
public record GsdmlModule(
    String id,
    long ident,
    Label name,
    String orderNumber,
    List<Place<GsdmlSubmodule>> submodules,
    @Nullable AccessPoint accessPoint) {
  /**
   * Where an item may be plugged.
   *
   * @param allowed all its slots or subslots
   * @param usual those of them in which it is fixed, or plugged by default
   */
  public record Place<T>(T item, NumberList allowed, NumberList usual) {}

  /**
   * What only the head of a station has.
   *
   * @param instance that of its object UUID
   * @param stationName the one that the vendor suggests
   */
  public record AccessPoint(
      int slot,
      int instance,
      String stationName,
      boolean hasDeviceAccess,
      boolean hasOtherAddressing,
      List<Place<GsdmlModule>> modules) {}

  /** Its items that a reported submodule can be. */
  List<GsdmlSubmodule> itemsFor(Submodule reported) {
    return submodules.stream()
        .filter(
            place ->
                place.item().ident() == reported.ident()
                    && place.allowed().contains(reported.subslot()))
        .map(Place::item)
        .toList();
  }
}
