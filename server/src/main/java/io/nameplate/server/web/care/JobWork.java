package io.nameplate.server.web.care;

import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.PlantCare;
import java.util.concurrent.CompletableFuture;

/** What a job does for each of its devices. None of it writes to a device. */
sealed interface JobWork permits BackupWork, CompareWork, ExportWork, JobWork.Area {
  /** As the route spells it. */
  String kind();

  /** The label, the device to compare with, or the area. */
  String subject();

  CompletableFuture<JobResult> run(Actor actor, Device device);

  /** Moves devices to an area. */
  record Area(PlantCare care, String subject) implements JobWork {
    @Override
    public String kind() {
      return "area";
    }

    @Override
    public CompletableFuture<JobResult> run(Actor actor, Device device) {
      return care.place(actor, device, subject, null)
          .thenApply(
              done -> {
                String now = care.areaOf(device);
                return JobResult.done(device, now.isEmpty() ? "now in no area" : "now in " + now);
              });
    }
  }
}
