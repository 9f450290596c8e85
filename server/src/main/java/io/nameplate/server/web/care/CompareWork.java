package io.nameplate.server.web.care;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;

import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.SettingValues;
import io.nameplate.host.care.Findings;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Holds each device against the settings that the device {@code subject} had at the start. */
record CompareWork(String subject, SettingValues model) implements JobWork {
  private static final int MAX_NAMES = 5;

  @Override
  public String kind() {
    return "compare";
  }

  @Override
  public CompletableFuture<JobResult> run(Actor actor, Device device) {
    DeviceIdentity identity = device.binding().identity();
    if (identity != null
        && (identity.vendorId() != model.vendorId()
            || identity.productCode() != model.productCode())) {
      return completedFuture(
          JobResult.failed(device, "not compared: it is another product than " + subject));
    }
    return device.transfers().readBetweenPolls().thenApply(values -> result(device, values));
  }

  private JobResult result(Device device, SettingValues values) {
    Binding binding = device.binding();
    List<SettingValues.Difference> all = model.compare(values, binding);
    List<SettingValues.Difference> different =
        all.stream().filter(each -> each.note().isEmpty()).toList();
    // A setting that neither side gave is no difference, and yet not known to be equal.
    long unknown =
        Stream.of(
                all.stream()
                    .filter(each -> !each.note().isEmpty())
                    .map(SettingValues.Difference::name),
                model.failed().stream(),
                values.failed().stream())
            .flatMap(names -> names)
            .distinct()
            .count();
    if (different.isEmpty() && unknown == 0) {
      return JobResult.done(device, "equal in " + settings(values.saved().size()));
    }
    String found =
        different.isEmpty()
            ? "no difference found"
            : "differs in "
                + settings(different.size())
                + ": "
                + different.stream()
                    .limit(MAX_NAMES)
                    .map(each -> Findings.label(binding, each.name()))
                    .collect(joining(", "))
                + (different.size() > MAX_NAMES ? " and more" : "");
    return JobResult.check(
        device, found + (unknown == 0 ? "" : "; " + settings(unknown) + " could not be compared"));
  }

  static String settings(long number) {
    return number + (number == 1 ? " setting" : " settings");
  }
}
