import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Value;
import io.nameplate.host.*;
import io.nameplate.transport.net.DeviceAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Reads, writes and watches the demo's flow meter. Arguments: a packages folder, IP[:port]. */
public class Embedded {
  public static void main(String[] args) throws InterruptedException {
    try (Plant plant = Plant.builder().packages(List.of(Path.of(args[0]))).open()) {
      Device meter = plant.add(DeviceSettings.of("FT101", DeviceAddress.parse(args[1])));
      System.out.println(meter.firstContact().join().state());
      var damping = new Assignment("damping", new Value.Real(2.5));
      System.out.println(meter.write(Actor.local("example"), List.of(damping)).join());
      System.out.println(meter.read(List.of("tag", "damping"), Duration.ZERO).join());
      try (Watch flow =
          meter.watch(
              "mass_flow",
              Duration.ofMillis(200),
              (variable, reading) ->
                  System.out.println(
                      "mass_flow " + reading.value() + " " + reading.status().code()))) {
        Thread.sleep(2000);
      }
    }
  }
}
