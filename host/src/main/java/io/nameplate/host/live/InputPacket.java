package io.nameplate.host.live;

import io.nameplate.edd.exec.CyclicReader;
import io.nameplate.edd.exec.ReadPlan;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.schedule.Timer;
import io.nameplate.transport.Bytes;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * The latest cyclic packet of a device.
 *
 * @param run false if the device says that it is idle, and only then may {@code data} be empty
 * @param received by the {@link Timer}
 * @param interval between packets, in nanoseconds
 */
record InputPacket(
    CyclicReader reader, Bytes data, boolean run, Instant time, long received, long interval) {
  private static final Status IDLE =
      Status.of(Status.Code.DOUBTFUL, "the device marks its cyclic data as idle");
  private static final Status EMPTY =
      Status.of(Status.Code.NO_COMMUNICATION, "the device is idle, and sends no cyclic data");

  List<Reading> read(ReadPlan plan) {
    if (data.isEmpty()) {
      return allBad(plan, EMPTY);
    }
    List<Reading> readings;
    try {
      readings = reader.read(plan, data, time);
    } catch (RuntimeException bug) {
      // Watchers must not be left looking at a Good value that nobody renews.
      LoggerFactory.getLogger(InputPacket.class).error("a cyclic packet could not be read", bug);
      return allBad(plan, Status.of(Status.Code.MALFORMED, "the value could not be computed"));
    }
    return run
        ? readings
        : readings.stream()
            .map(each -> each.status().isBad() ? each : new Reading(each.value(), IDLE, time))
            .toList();
  }

  Reading read(String name) {
    return read(reader.plan(List.of(name))).get(0);
  }

  private List<Reading> allBad(ReadPlan plan, Status status) {
    return Collections.nCopies(plan.names().size(), Reading.bad(status, time));
  }
}
