package io.nameplate.drivers;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import org.jspecify.annotations.Nullable;

/** What one request can touch in a description. */
public interface RequestReach {
  Status SHOWS_SECRET =
      Status.of(Status.Code.NOT_READABLE, "the reply could hold a password or a write-only value");

  /** For a protocol that does not tell: anything. */
  record Anywhere(DeviceDescription description) implements RequestReach {
    @Override
    public boolean isDescribed() {
      return false;
    }

    @Override
    public boolean reaches(Variable.Trait trait) {
      return description.variables().stream().anyMatch(each -> each.is(trait));
    }

    @Override
    public @Nullable String alias() {
      return null;
    }

    @Override
    public Status check() {
      return reaches(Variable.Trait.SECRET) ? SHOWS_SECRET : Status.GOOD;
    }
  }

  /** Whether the description itself would send it. */
  boolean isDescribed();

  boolean reaches(Variable.Trait trait);

  /** A variable that it sets, although the description reaches that variable otherwise. */
  @Nullable String alias();

  /** Good, or why a user may not send it, whatever the device's rules for writes. */
  Status check();
}
