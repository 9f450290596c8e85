package io.nameplate.server.profinet.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.nameplate.server.cli.Main;
import io.nameplate.server.cli.Run;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.dcp.PacketSocket;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code scan --dcp} on veth pairs, in a network namespace that no frame can leave. */
class DcpScanTest {
  private static final String NETWORK =
      """
      PATH=$PATH:/usr/sbin:/sbin
      set -e
      ip link set lo up
      ip link add plant type veth peer name stations
      ip link add other type veth peer name others
      ip link add unplugged type veth peer name off
      ip address add 192.0.2.1/24 dev plant
      for each in plant stations other others unplugged; do ip link set $each up; done
      exec "$@"
      """;

  @TempDir Path folder;

  @BeforeEach
  void requireNamespace() throws InterruptedException {
    assumeTrue(
        run(Stream.of("true")) == 0, "no network namespace with a veth pair can be made here");
  }

  @Test
  void stationsAreListedAndNotContacted() throws Exception {
    int status = run(java(Inside.class));

    assertThat(status).as(Files.readString(folder.resolve("err"))).isZero();
  }

  @Test
  void withoutTheCapabilityItSaysSo() throws Exception {
    List<String> drop = List.of("setpriv", "--bounding-set=-net_raw", "--inh-caps=-net_raw");
    assumeTrue(run(Stream.concat(drop.stream(), Stream.of("true"))) == 0, "setpriv cannot be run");

    int status =
        run(Stream.concat(drop.stream(), java(Main.class, "scan", "--dcp", "plant", "--json")));

    assertThat(Files.readString(folder.resolve("err")))
        .contains("nameplate: no DCP on plant: it needs the capability CAP_NET_RAW");
    assertThat(Files.readString(folder.resolve("out"))).isEqualToIgnoringWhitespace("[]");
    assertThat(status).isEqualTo(1);
  }

  private Stream<String> java(Class<?> main, String... arguments) {
    return Stream.concat(
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-Djna.tmpdir=" + folder,
            "-cp",
            System.getProperty("java.class.path"),
            main.getName()),
        Stream.of(arguments));
  }

  private int run(Stream<String> command) throws InterruptedException {
    try {
      Process process =
          new ProcessBuilder(
                  Stream.concat(Stream.of("unshare", "-rn", "sh", "-c", NETWORK, "sh"), command)
                      .toList())
              .redirectOutput(folder.resolve("out").toFile())
              .redirectError(folder.resolve("err").toFile())
              .start();
      process.waitFor(100, TimeUnit.SECONDS);
      return process.destroyForcibly().waitFor();
    } catch (IOException noUnshare) {
      return -1;
    }
  }

  /** Plays the stations and scans. A failed assertion ends the process with status 1. */
  static final class Inside {
    private Inside() {}

    public static void main(String[] arguments) throws IOException {
      List<Bytes> asked = answerOn("stations");
      List<Bytes> askedElsewhere = answerOn("others");

      Run json = Run.of("scan", "--dcp", "plant", "--dcp", "plant", "--json");
      List<String> rows = new ArrayList<>();
      for (JsonNode row : new ObjectMapper().readTree(json.out())) {
        rows.add(
            String.join(
                " ",
                Stream.of("address", "macAddress", "stationName", "reachable", "controller")
                    .map(key -> row.get(key).asText())
                    .toList()));
        assertThat(row.get("vendorId").asInt()).isEqualTo(0xF00A);
        assertThat(row.get("deviceId").asInt()).isEqualTo(0x0301);
        assertThat(List.of(row.get("orderId"), row.get("serialNumber"))).allMatch(JsonNode::isNull);
      }
      assertThat(rows)
          .containsExactly(
              "null 02:00:00:00:00:03  false false",
              "profinet://192.0.2.8:34964 02:00:00:00:00:01 io1 true false",
              "profinet://192.0.2.8:34964 02:00:00:00:00:02 io1 true false",
              "profinet://198.51.100.1:34964 02:00:00:00:00:04 plc false true");
      assertThat(json.err())
          .contains(
              "several stations have the address 192.0.2.8: 02:00:00:00:00:01, 02:00:00:00:00:02",
              "several stations have the name io1",
              "the reply of 02:00:00:00:00:06 is malformed");
      assertThat(json.status()).isZero();
      assertThat(asked).hasSize(1);

      Run table =
          Run.of(
              "scan", "--dcp=nowhere", "--dcp=off", "--dcp=unplugged", "--dcp=lo", "--dcp=plant");
      assertThat(table.err())
          .contains(
              "no DCP on nowhere: there is no such network interface",
              "no DCP on off: the network interface is down",
              "no DCP on unplugged: the network interface has no link",
              "no DCP on lo: the network interface is not Ethernet");
      assertThat(table.out())
          .containsPattern("\\(unreachable: no IP address\\) +02:00:00:00:00:03")
          .contains("(plc), a controller", "(unreachable: in another subnet)")
          .doesNotContain("\033");
      assertThat(table.status()).isEqualTo(1);

      System.setProperty("os.name", "Windows 11");
      assertThat(Run.of("scan", "--dcp", "plant").err()).contains("it needs Linux");

      assertThat(askedElsewhere).isEmpty();
      // A datagram to a station would have left an entry under the heading.
      assertThat(Files.readAllLines(Path.of("/proc/net/arp"))).hasSize(1);
    }

    private static List<Bytes> answerOn(String name) throws IOException {
      List<Bytes> requests = new CopyOnWriteArrayList<>();
      PacketSocket socket = PacketSocket.open(name, 0x8892);
      Thread thread =
          new Thread(
              () -> {
                try (socket) {
                  for (int i = 0; i < 10; i++) {
                    Bytes request = socket.receive(Duration.ofSeconds(10)).orElse(null);
                    if (request != null) {
                      requests.add(request);
                      for (Bytes reply : repliesTo(request)) {
                        socket.send(reply);
                      }
                    }
                  }
                } catch (IOException failure) {
                  throw new UncheckedIOException(failure);
                }
              });
      thread.setDaemon(true);
      thread.start();
      return requests;
    }

    private static List<Bytes> repliesTo(Bytes request) {
      String to = request.slice(6, 12).toString();
      String xid = request.slice(18, 22).toString();
      String foreign = "%02X".formatted(request.get(18) ^ 1) + request.slice(19, 22);
      String io1 = blocks("C0000208", "io1", 1);
      return List.of(
          reply(to, 1, "", xid, io1),
          reply(to, 1, "", xid, io1),
          reply(to, 2, "8100 C000", xid, io1),
          reply(to, 3, "", xid, blocks("00000000", "", 1)),
          reply(to, 4, "", xid, blocks("C6336401", "plc", 2)),
          reply(to, 5, "", foreign, io1),
          reply(to, 6, "", xid, io1 + "0202 00FF"));
    }

    private static Bytes reply(String to, int station, String tag, String xid, String blocks) {
      return Bytes.hex(
          "%s 0200000000%02X %s 8892 FEFF 0501 %s 0000 %04X %s"
              .formatted(to, station, tag, xid, Bytes.hex(blocks).size(), blocks));
    }

    private static String blocks(String ip, String name, int role) {
      return text("0202", name)
          + text("0201", "IO\033[2J")
          + "0203 0006 0000 F00A 0301 0204 0004 0000 %02X00".formatted(role)
          + "0102 000E 0001 %s FFFFFF00 00000000".formatted(ip);
    }

    private static String text(String option, String text) {
      return "%s %04X 0000 %s %s"
          .formatted(
              option,
              2 + text.length(),
              Bytes.copyOf(text.getBytes(ISO_8859_1)),
              "00".repeat(text.length() % 2));
    }
  }
}
