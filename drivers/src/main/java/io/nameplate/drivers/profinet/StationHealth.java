package io.nameplate.drivers.profinet;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.Health;
import io.nameplate.edd.value.Status;
import io.nameplate.packages.gsdml.DiagnosisTexts;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.profinet.Diagnosis;
import io.nameplate.transport.profinet.ProfinetTarget;
import io.nameplate.transport.profinet.RecordAddress;
import io.nameplate.transport.profinet.Submodule;
import io.nameplate.transport.profinet.link.SlotChannel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Pending diagnosis as NE 107 health: a module has that of its slot, and the station all. */
final class StationHealth {
  private static final int MAX_REASONS = 20;
  private static final String SOURCE = "the diagnosis record";

  private static final List<Health.State> WORST_FIRST =
      List.of(
          Health.State.FAILURE,
          Health.State.CHECK_FUNCTION,
          Health.State.OFF_SPEC,
          Health.State.MAINTENANCE_REQUIRED,
          Health.State.NORMAL);

  private StationHealth() {}

  static CompletableFuture<Optional<Health>> of(
      ConnectedDevice device, DeviceChannel.Priority priority) {
    SlotChannel channel = (SlotChannel) device.channel();
    return read(channel, List.of(RecordAddress.ofApi(0, RecordAddress.DIAGNOSIS)), priority)
        .thenCompose(
            whole ->
                !isAbsent(whole.get(0))
                    ? completedFuture(whole)
                    : channel
                        .plugged()
                        .thenCompose(
                            plugged ->
                                read(
                                    channel,
                                    plugged.stream()
                                        .map(
                                            each ->
                                                RecordAddress.ofApi(
                                                    each.api(), RecordAddress.DIAGNOSIS_OF_API))
                                        .distinct()
                                        .toList(),
                                    priority))
                        .handle(
                            (parts, failure) ->
                                failure == null && !parts.isEmpty() ? parts : whole))
        .thenApply(
            outcomes ->
                of(
                    outcomes,
                    channel.content().slot(),
                    Gsdml.of(device.description()).orElseThrow().diagnosisTexts()));
  }

  static Health.State stateOf(Diagnosis diagnosis) {
    int bit = 63 - Long.numberOfLeadingZeros(diagnosis.qualifier());
    return switch (diagnosis.severity()) {
      case FAULT -> Health.State.FAILURE;
      case MAINTENANCE_REQUIRED, MAINTENANCE_DEMANDED -> Health.State.MAINTENANCE_REQUIRED;
      case QUALIFIED ->
          switch (bit) {
            case 3, 4, 6 -> Health.State.NORMAL;
            case 5 -> Health.State.OFF_SPEC;
            case 24 -> Health.State.CHECK_FUNCTION;
            // One with no known qualifier counts as a fault.
            default ->
                bit >= 7 && bit <= 26 ? Health.State.MAINTENANCE_REQUIRED : Health.State.FAILURE;
          };
    };
  }

  /** Old devices have the record only for each API. */
  private static boolean isAbsent(DeviceChannel.Outcome outcome) {
    DeviceStatus status = Status.of(outcome).deviceStatus();
    return status != null
        && (status.cause() == DeviceStatus.Cause.NOT_FOUND
            || status.cause() == DeviceStatus.Cause.NOT_SUPPORTED);
  }

  private static Optional<Health> of(
      List<DeviceChannel.Outcome> outcomes, int slot, DiagnosisTexts texts) {
    List<Diagnosis> pending = new ArrayList<>();
    for (DeviceChannel.Outcome outcome : outcomes) {
      Status status = Status.of(outcome);
      if (!status.isGood()) {
        return Health.unknown(SOURCE, status);
      }
      try {
        pending.addAll(Diagnosis.allIn(((DeviceChannel.Outcome.Answered) outcome).reply().data()));
      } catch (MalformedException broken) {
        return Health.unknown(
            SOURCE, Status.of(Status.Code.MALFORMED, String.valueOf(broken.getMessage())));
      }
    }
    pending.removeIf(
        each -> (slot != 0 && each.slot() != slot) || stateOf(each) == Health.State.NORMAL);
    pending.sort(Comparator.comparingInt(each -> WORST_FIRST.indexOf(stateOf(each))));
    List<String> reasons =
        pending.stream().map(each -> texts.of(each) + placeOf(each, slot)).distinct().toList();
    return Optional.of(
        new Health(
            pending.isEmpty() ? Health.State.NORMAL : stateOf(pending.get(0)),
            reasons.size() <= MAX_REASONS
                ? reasons
                : Stream.concat(
                        reasons.stream().limit(MAX_REASONS),
                        Stream.of("and " + (reasons.size() - MAX_REASONS) + " more"))
                    .toList()));
  }

  private static String placeOf(Diagnosis diagnosis, int shownIn) {
    StringJoiner place = new StringJoiner(", ", " (", ")").setEmptyValue("");
    if (diagnosis.slot() != shownIn) {
      place.add("slot " + diagnosis.slot());
    }
    if (diagnosis.subslot() > Submodule.INTERFACE) {
      place.add("port " + (diagnosis.subslot() - Submodule.INTERFACE));
    } else if (diagnosis.subslot() > 1 && diagnosis.subslot() < Submodule.INTERFACE) {
      place.add("subslot " + diagnosis.subslot());
    }
    if (diagnosis.channel() < Diagnosis.WHOLE_SUBMODULE) {
      place.add("channel " + diagnosis.channel());
    }
    return place.toString();
  }

  static CompletableFuture<List<DeviceChannel.Outcome>> read(
      DeviceChannel channel, List<RecordAddress> records, DeviceChannel.Priority priority) {
    return channel.read(
        records.stream()
            .map(
                at ->
                    new DeviceChannel.Read(
                        ProfinetTarget.WholeRecord.standard(at).request(Bytes.EMPTY),
                        DeviceChannel.Read.UNKNOWN))
            .toList(),
        priority);
  }
}
