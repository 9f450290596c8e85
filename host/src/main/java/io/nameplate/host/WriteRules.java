package io.nameplate.host;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.packages.Match;

/** What keeps a write from a device, apart from the description's own checks of the value. */
final class WriteRules {
  static final Status OUTPUT =
      refusal("a controller normally owns this; writing it needs 'writeOutputs'");

  private WriteRules() {}

  /** Good, or why nothing may be written to the device at present. */
  static Status ofDevice(Plant plant, Binding binding) {
    if (plant.isReadOnly()) {
      return refusal("the server is read-only");
    }
    if (binding.description().product().safety()) {
      return refusal("CIP Safety devices are never written");
    }
    if (binding.revisionChanged()) {
      return refusal(
          "the device's major revision has changed; Link/AcceptDevice allows writes again");
    }
    if (!binding.match().kind().allowsWrites()) {
      return refusal(
          binding.match().kind() == Match.Kind.GENERIC
              ? "no description fits the device"
              : "the description is not for this very product and revision; pin it to allow writes");
    }
    return Status.GOOD;
  }

  /** Good, or why a variable may not be written. */
  static Status of(Plant plant, Binding binding, DeviceSettings settings, String name) {
    Variable variable = binding.parameters().find(name);
    if (variable == null) {
      return Status.of(Status.Code.UNKNOWN_NAME, "the description has no parameter " + name);
    }
    if (!variable.is(Variable.Trait.WRITABLE)) {
      return refusal("the parameter is read-only");
    }
    if (variable.is(Variable.Trait.OUTPUT) && !settings.writeOutputs()) {
      return OUTPUT;
    }
    return ofDevice(plant, binding);
  }

  private static Status refusal(String why) {
    return Status.of(Status.Code.NOT_WRITABLE, why);
  }
}
