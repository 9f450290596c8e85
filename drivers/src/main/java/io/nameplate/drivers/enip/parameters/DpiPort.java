package io.nameplate.drivers.enip.parameters;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.DriverException;
import io.nameplate.edd.value.Status;
import io.nameplate.packages.ContentId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One range of a PowerFlex's parameters: the drive's own, or those of what is in a port.
 *
 * @param base the instance with its class attributes; parameter N is N instances further
 * @param first the first parameter that can be read; 0 if a password hides all, -1 if not told
 */
record DpiPort(int classId, int base, String name, int count, int first) {
  static final int PARAMETERS = 0x93;
  static final int HOST_PARAMETERS = 0x9F;

  private static final int DEVICES = 0x92;
  private static final int ADAPTER = 0x4000;
  private static final int STRIDE = 0x400;
  private static final int LAST_PORT = 14;
  private static final int COUNT = 0;
  private static final int FIRST_ACCESSIBLE = 5;

  /** None if the device has no DPI Parameter object. Fails if it is open what a port holds. */
  static CompletableFuture<List<DpiPort>> find(Walk walk) {
    return walk.probe(Walk.get(PARAMETERS, 0, COUNT, 2))
        .thenCompose(count -> count.data().size() == 2 ? list(walk) : completedFuture(List.of()));
  }

  static String digest(List<DpiPort> ports) {
    ContentId id = new ContentId();
    ports.forEach(
        each ->
            id.add(
                "%d %d %d %d %s"
                    .formatted(each.classId, each.base, each.count, each.first, each.name)));
    return id.hash();
  }

  /** The drive and the adapter that is being asked have none. */
  int number() {
    return Math.max(0, base - ADAPTER) / STRIDE;
  }

  /** How many instances it spans. */
  int span() {
    return base == 0 ? ADAPTER : STRIDE;
  }

  private static CompletableFuture<List<DpiPort>> list(Walk walk) {
    List<DpiPort> ports = new ArrayList<>();
    List<DpiPort> present = new ArrayList<>();
    List<DpiPort> places =
        IntStream.concat(
                IntStream.of(0),
                IntStream.rangeClosed(0, LAST_PORT).map(port -> ADAPTER + STRIDE * port))
            .boxed()
            .flatMap(
                base ->
                    Stream.of(PARAMETERS, HOST_PARAMETERS)
                        .map(id -> new DpiPort(id, base, "", 0, 0)))
            .toList();
    return walk.each(
            places,
            place -> List.of(Walk.get(place.classId, place.base, COUNT, 2)),
            (place, answers) -> {
              // An empty port may be reported as one that cannot be reached.
              int count = (int) answers.get(0).number();
              if (count > 0) {
                present.add(new DpiPort(place.classId, place.base, "", count, 0));
              }
            })
        .thenCompose(
            done ->
                walk.each(
                    present,
                    port ->
                        List.of(
                            Walk.get(DEVICES, port.base, 1, 16),
                            Walk.get(port.classId, port.base, FIRST_ACCESSIBLE, 2)),
                    (port, answers) -> {
                      if (answers.stream().anyMatch(Answer::mayPass)) {
                        throw new DriverException(
                            Status.Code.NO_COMMUNICATION,
                            "the drive does not say what is in port " + port.number());
                      }
                      ports.add(
                          new DpiPort(
                              port.classId,
                              port.base,
                              Answer.text(answers.get(0).data()),
                              port.count,
                              (int) answers.get(1).number()));
                    }))
        .thenApply(done -> ports.stream().filter(each -> !each.isAlsoAmong(ports)).toList());
  }

  /** The adapter that is being asked is usually in one of the ports too. */
  private boolean isAlsoAmong(List<DpiPort> ports) {
    return base == ADAPTER
        && ports.stream()
            .anyMatch(
                other ->
                    other.base > ADAPTER
                        && other.classId == classId
                        && other.count == count
                        && other.name.equals(name));
  }
}
