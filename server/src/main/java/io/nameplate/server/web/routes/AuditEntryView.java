package io.nameplate.server.web.routes;

import io.nameplate.edd.exec.ScaledValue;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.store.AuditEntry;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the audit trail as it is stored, and as people read it.
 *
 * @param label the parameter's, if the device still has the description that it had then
 * @param oldShown scaled, with its unit or its name; both are null unless both can be given so
 * @param raw whether these are a parameter's values whose unit, scale or names are not known
 */
record AuditEntryView(
    long id,
    Instant time,
    String user,
    String door,
    AuditEntry.Action action,
    String device,
    String subject,
    @Nullable String oldValue,
    @Nullable String newValue,
    AuditEntry.Outcome outcome,
    String detail,
    @Nullable String label,
    @Nullable String oldShown,
    @Nullable String newShown,
    boolean raw) {
  private static final Set<AuditEntry.Action> OF_PARAMETERS =
      Set.of(AuditEntry.Action.WRITE, AuditEntry.Action.OFFLINE_WRITE, AuditEntry.Action.DRIFT);

  static AuditEntryView of(Plant plant, AuditEntry entry, LabelLanguage language) {
    Binding binding =
        Optional.ofNullable(plant.device(entry.device()))
            .map(Device::binding)
            .filter(now -> now.description().id().equals(entry.descriptionId()))
            .orElse(null);
    Variable subject = binding == null ? null : binding.parameters().find(entry.subject());
    if (binding == null || subject == null) {
      return of(entry, null, null, null);
    }
    Variable whole = whole(binding, subject);
    String label =
        whole.label().isEmpty() || whole.rules().attributes().containsKey(Rules.Attribute.LABEL)
            ? null
            : language.text(whole.label());
    if (dependsOnOthers(subject)
        || whole.rules().attributes().containsKey(Rules.Attribute.CONSTANT_UNIT)) {
      return of(entry, label, null, null);
    }
    try {
      return of(
          entry,
          label,
          SettingView.text(binding, language, subject.name(), valueOf(subject, entry.oldValue())),
          SettingView.text(binding, language, subject.name(), valueOf(subject, entry.newValue())));
    } catch (IllegalArgumentException noValue) {
      return of(entry, label, null, null); // a refused write may have held anything
    }
  }

  private static AuditEntryView of(
      AuditEntry entry, @Nullable String label, @Nullable String before, @Nullable String after) {
    boolean hasValues = entry.oldValue() != null || entry.newValue() != null;
    return new AuditEntryView(
        entry.id(),
        entry.time(),
        entry.user(),
        entry.door(),
        entry.action(),
        entry.device(),
        entry.subject(),
        entry.oldValue(),
        entry.newValue(),
        entry.outcome(),
        entry.detail(),
        label,
        before,
        after,
        OF_PARAMETERS.contains(entry.action()) && hasValues && before == null && after == null);
  }

  /** A scaled value has the label and the unit of the parameter whose component it is. */
  private static Variable whole(Binding binding, Variable subject) {
    String suffix = "/" + ScaledValue.VALUE;
    String name = subject.name();
    Variable parent =
        name.endsWith(suffix)
            ? binding.parameters().find(name.substring(0, name.length() - suffix.length()))
            : null;
    return parent == null || parent.scaling() == null ? subject : parent;
  }

  private static boolean dependsOnOthers(Variable variable) {
    Scaling scaling = variable.scaling();
    return SettingView.hasChangingScale(variable)
        || !variable.rules().enumerators().isEmpty()
        || (scaling != null && !scaling.links().isEmpty());
  }

  private static @Nullable Value valueOf(Variable variable, @Nullable String text) {
    if (text == null) {
      return null;
    }
    Value value = ValueText.parse(variable, text);
    if (!ValueText.format(variable.type(), value).equals(text)) {
      throw new IllegalArgumentException("not as a value of this type is stored");
    }
    return value;
  }
}
