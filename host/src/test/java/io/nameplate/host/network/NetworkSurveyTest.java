package io.nameplate.host.network;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.drivers.NetworkStatus;
import io.nameplate.drivers.NetworkStatus.Addresses;
import io.nameplate.drivers.NetworkStatus.EthernetPort;
import io.nameplate.drivers.NetworkStatus.Neighbour;
import io.nameplate.drivers.NetworkStatus.Ring;
import io.nameplate.drivers.NetworkStatus.RingNode;
import io.nameplate.edd.value.Status;
import io.nameplate.host.HostException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NetworkSurveyTest {
  private final NetworkSurvey survey =
      new NetworkSurvey(Runnable::run, InstantSource.fixed(Instant.EPOCH));

  private static NetworkStatus status(
      int unit, Ring ring, Map<String, Long> counters, Neighbour... neighbours) {
    return new NetworkStatus(
        new Addresses(
            "192.0.2." + unit, null, null, null, null, null, "station-" + unit, mac(unit)),
        List.of(
            new EthernetPort(1, null, mac(unit), true, null, null, counters),
            new EthernetPort(9, null, null, false, null, null, Map.of())),
        ring,
        List.of(neighbours));
  }

  private static String mac(int unit) {
    return "00:00:5E:00:53:%02X".formatted(unit);
  }

  private static Neighbour byMac(long port, int unit) {
    return new Neighbour(port, mac(unit), null, List.of(), null);
  }

  private static RingNode ringNode(int unit) {
    return new RingNode("192.0.2." + unit, mac(unit));
  }

  /** Asks the devices d1, d2 and so on, which are all reached at one address. Null is silent. */
  private List<String> cables(NetworkStatus... told) {
    survey.start(
        IntStream.range(0, told.length)
            .mapToObj(
                i ->
                    new NetworkSurvey.Subject(
                        "d" + (i + 1),
                        "",
                        "198.51.100.1",
                        () ->
                            told[i] == null
                                ? CompletableFuture.failedFuture(
                                    new HostException(Status.Code.NOT_CONNECTED, "timed out"))
                                : completedFuture(told[i])))
            .toList());
    return survey.result().cables().stream()
        .map(each -> text(each.from()) + (each.broken() ? " x " : " - ") + text(each.to()))
        .toList();
  }

  private String text(NetworkMap.End end) {
    return survey.result().nodes().get(end.node()).name()
        + "/"
        + end.port()
        + (end.errors() ? "!" : "");
  }

  private List<String> flaws() {
    return survey.result().nodes().stream()
        .flatMap(node -> node.flaws().stream().map(flaw -> node.name() + ": " + flaw.text()))
        .toList();
  }

  @Test
  void neighboursAreJoinedByMacIpOrStationNameAndACableCountsOnce() {
    assertThat(
            cables(
                status(
                    1,
                    null,
                    Map.of(),
                    byMac(1, 2),
                    new Neighbour(2L, mac(99), "X1", List.of("192.0.2.3"), null),
                    new Neighbour(3L, null, "port-002.Station-4", List.of(), null)),
                status(2, null, Map.of("fcsErrors", 7L, "inOctets", 9L), byMac(1, 1)),
                status(3, null, Map.of()),
                status(4, null, Map.of())))
        .containsExactly("d1/1 - d2/1!", "d1/2 - d3/X1", "d1/3 - d4/2");
    assertThat(flaws()).containsExactly("d2: Port 1 has counted 7 FCS errors");
  }

  @Test
  void aSwitchIsOneNodeAndNeitherASharedAddressNorADeadPortJoinsAnything() {
    assertThat(
            cables(
                status(
                    1,
                    null,
                    Map.of(),
                    new Neighbour(1L, mac(50), "port-001.sw", List.of("198.51.100.1"), null)),
                status(2, null, Map.of(), byMac(1, 50), byMac(9, 1)),
                status(3, null, Map.of(), new Neighbour(1L, null, "port-003.sw", List.of(), null))))
        .containsExactly("d1/1 - sw/1", "d2/1 - sw/", "d3/1 - sw/3");
    assertThat(survey.result().nodes())
        .hasSize(4)
        .last()
        .extracting(NetworkMap.Node::kind)
        .isEqualTo(NetworkMap.Kind.OTHER);
  }

  @Test
  void aBreakLiesBetweenTheSupervisorsLastNodes() {
    Ring member = new Ring("Ring", "RingFault", ringNode(1), null, null, null);
    assertThat(
            cables(
                status(
                    1,
                    new Ring("Ring", "RingFault", ringNode(1), 1L, ringNode(2), ringNode(3)),
                    Map.of()),
                status(2, member, Map.of()),
                status(3, member, Map.of())))
        .containsExactly("d2/ x d3/");
    assertThat(flaws()).containsExactly("d1: The ring is broken between d2 and d3");

    assertThat(cables(null, status(2, member, Map.of()))).isEmpty();
    assertThat(flaws())
        .containsExactly("d1: It does not answer: timed out", "d2: The ring is broken");
  }

  @Test
  void aSilentDeviceKeepsItsPlaceButNotItsOldFindings() {
    NetworkStatus first = status(1, null, Map.of(), byMac(1, 2));
    cables(first, status(2, null, Map.of("fcsErrors", 7L), byMac(1, 1)));
    assertThat(cables(first, null)).containsExactly("d1/1 - d2/");
    assertThat(flaws()).containsExactly("d2: It does not answer: timed out");
  }

  @Test
  void aFewAreAskedAtATimeAndTheMapWaitsForAll() {
    List<CompletableFuture<NetworkStatus>> asked = new ArrayList<>();
    List<NetworkSurvey.Subject> subjects =
        IntStream.range(0, 20)
            .mapToObj(
                i ->
                    new NetworkSurvey.Subject(
                        "d" + i,
                        "",
                        "",
                        () -> {
                          asked.add(new CompletableFuture<>());
                          return asked.get(asked.size() - 1);
                        }))
            .toList();
    survey.start(subjects);
    asked.get(0).complete(status(0, null, Map.of()));
    assertThat(survey.start(subjects))
        .isEqualTo(new NetworkSurvey.SurveyProgress(true, 1, 20, null));
    assertThat(asked).hasSize(9);
    IntStream.range(1, 20).forEach(i -> asked.get(i).complete(status(i, null, Map.of())));
    assertThat(survey.progress())
        .isEqualTo(new NetworkSurvey.SurveyProgress(false, 20, 20, Instant.EPOCH));
    assertThat(survey.result().nodes()).hasSize(20);
  }
}
