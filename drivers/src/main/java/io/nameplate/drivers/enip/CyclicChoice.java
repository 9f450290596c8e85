package io.nameplate.drivers.enip;

import io.nameplate.drivers.DriverException;
import io.nameplate.edd.cip.Header;
import io.nameplate.packages.eds.InputOffer;
import io.nameplate.packages.eds.InputOffers;
import io.nameplate.packages.eds.Keyword;
import io.nameplate.transport.channel.CyclicSettings;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One way to ask a device for its inputs. */
record CyclicChoice(InputOffer offer, boolean multicast) {
  /**
   * The ways to try in turn, all for one assembly: that of the named connection, else of the
   * controller's, else the first that has one.
   *
   * @throws DriverException if there is none
   */
  static List<CyclicChoice> of(
      InputOffers offers, CyclicSettings settings, @Nullable String controllers) {
    List<InputOffer> usable = offers.usable();
    String named = settings.connection();
    if (named != null) {
      Keyword keyword = Keyword.parse(named).orElse(null);
      usable = usable.stream().filter(offer -> offer.keyword().equals(keyword)).toList();
      if (usable.isEmpty()) {
        String why = offers.unusable().get(keyword);
        throw new DriverException(
            why == null
                ? "the EDS has no connection " + named
                : keyword + " is not opened: " + why);
      }
    } else if (usable.isEmpty()) {
      throw new DriverException(
          "the EDS has no input-only or listen-only connection that can be used");
    } else {
      Header inUse =
          controllers == null ? null : offers.inputs().get(Keyword.parse(controllers).orElse(null));
      Header at =
          inUse != null
              ? inUse
              : offers.inputs().values().stream()
                  .filter(
                      each -> offers.usable().stream().anyMatch(offer -> offer.at().equals(each)))
                  .findFirst()
                  .orElseThrow();
      usable = usable.stream().filter(offer -> offer.at().equals(at)).toList();
      if (usable.isEmpty()) {
        throw new DriverException(
            "the EDS has no input-only or listen-only connection for the inputs of " + controllers);
      }
    }
    Boolean wanted = settings.multicast();
    List<CyclicChoice> choices =
        usable.stream()
            // A listener hears what is multicast to a controller.
            .map(
                offer ->
                    new CyclicChoice(
                        offer,
                        wanted != null
                            ? wanted
                            : offer.multicast() && (offer.listenOnly() || !offer.pointToPoint())))
            .filter(
                choice -> choice.multicast ? choice.offer.multicast() : choice.offer.pointToPoint())
            .sorted(Comparator.comparing(choice -> choice.offer.listenOnly()))
            .toList();
    if (choices.isEmpty()) {
      throw new DriverException(
          "the EDS does not offer these inputs "
              + (Boolean.TRUE.equals(wanted) ? "by multicast" : "point-to-point"));
    }
    return choices;
  }

  /** For example {@code Connection2, input-only, point-to-point}. */
  String label() {
    return offer.keyword()
        + (offer.listenOnly() ? ", listen-only, " : ", input-only, ")
        + (multicast ? "multicast" : "point-to-point");
  }
}
