package io.nameplate.host.care;

import static java.util.stream.Collectors.joining;

import io.nameplate.drivers.Health;
import io.nameplate.edd.model.Variable;
import io.nameplate.host.Binding;
import io.nameplate.host.LinkState;
import io.nameplate.host.Replacement;
import io.nameplate.host.SettingValues;
import io.nameplate.host.store.Matter;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The words for what is wrong with a device. Each method gives null if nothing is. */
public final class Findings {
  private static final int MAX_NAMES = 5;

  private Findings() {}

  public static Attention.@Nullable Finding ofHealth(Health health, Binding binding) {
    String reasons = String.join("; ", health.reasons());
    if (binding.state() == LinkState.NOT_CONNECTED) {
      return failure(
          "Not answering: " + reasons,
          "Check its power, its cable and the switch or master in front of it.");
    }
    if (binding.state() == LinkState.WRONG_DEVICE) {
      return failure(
          "Not in service: another device answers at its address",
          "Put the right device back, or accept the one that is there.");
    }
    return switch (health.state()) {
      case NORMAL -> null;
      case FAILURE ->
          failure(
              "Failure: " + reasons, "Do not rely on its values. Repair or replace the device.");
      case CHECK_FUNCTION ->
          warning(
              "Function check: " + reasons,
              "Its values may be simulated or held. Ask who is working on it.");
      case OFF_SPEC ->
          warning(
              "Out of specification: " + reasons,
              "Its values may be inexact. Check the process and the ambient conditions.");
      case MAINTENANCE_REQUIRED ->
          note(
              "Maintenance required: " + reasons,
              "Its values are still valid. Plan a visit to the device.");
      case UNKNOWN ->
          note(
              "Health unknown: " + reasons,
              "Check that its description is the right one for the device.");
    };
  }

  public static Attention.@Nullable Finding ofReplacement(Binding binding) {
    Replacement replacement = binding.replacement();
    if (replacement == null) {
      return null;
    }
    if (binding.state() == LinkState.WRONG_DEVICE) {
      return failure(
          "Wrong device: " + binding.problem(),
          "Nothing is read or written. Correct the address, or accept this device.");
    }
    DeviceIdentity before = replacement.before();
    DeviceIdentity now = replacement.now();
    String text =
        before == null
            ? "Its major revision has changed to " + now.majorRevision()
            : before.serialText().equals(now.serialText())
                ? "Its firmware has changed from %s to %s"
                    .formatted(before.revisionText(), now.revisionText())
                : "Replaced: serial number %s (revision %s) answers in place of %s (revision %s)"
                    .formatted(
                        now.serialText(),
                        now.revisionText(),
                        before.serialText(),
                        before.revisionText());
    return warning(
        text, "Accept it, and restore the last good backup. Until then no backup is made.");
  }

  public static Attention.@Nullable Finding ofDrift(
      List<SettingValues.Difference> drift, Binding binding) {
    if (drift.isEmpty()) {
      return null;
    }
    String names =
        drift.stream()
            .limit(MAX_NAMES)
            .map(each -> label(binding, each.name()))
            .collect(joining(", "));
    return warning(
        (drift.size() == 1 ? "1 setting differs" : drift.size() + " settings differ")
            + " from the reference: "
            + names
            + (drift.size() > MAX_NAMES ? " and more" : ""),
        "Compare the device with its reference. Write the reference back, or accept the present settings.");
  }

  public static Attention.Finding ofBackup(String cause) {
    return note(
        "No new backup: " + cause,
        "The last backup is kept. Remove the cause, and the next is made by itself.");
  }

  /** A parameter as users know it. */
  public static String label(Binding binding, String name) {
    Variable variable = binding.parameters().find(name);
    return variable == null || variable.label().isEmpty() ? name : variable.label().text();
  }

  private static Attention.Finding failure(String text, String advice) {
    return new Attention.Finding(Matter.Severity.FAILURE, text, advice);
  }

  private static Attention.Finding warning(String text, String advice) {
    return new Attention.Finding(Matter.Severity.WARNING, text, advice);
  }

  private static Attention.Finding note(String text, String advice) {
    return new Attention.Finding(Matter.Severity.NOTE, text, advice);
  }
}
