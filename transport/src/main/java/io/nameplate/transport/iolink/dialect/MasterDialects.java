package io.nameplate.transport.iolink.dialect;

import io.nameplate.transport.cip.CipIdentity;
import java.util.List;
import java.util.Optional;

/** The dialects that there are. */
public final class MasterDialects {
  public static final List<MasterDialect> ALL =
      List.of(
          new IfmDialect(),
          new TurckDialect(),
          new MurrDialect(),
          new RockwellDialect(),
          new ComtrolDialect(),
          new Ice11Dialect());

  private MasterDialects() {}

  public static Optional<MasterDialect> named(String name) {
    return ALL.stream().filter(each -> each.name().equals(name)).findFirst();
  }

  public static Optional<MasterDialect> of(CipIdentity master) {
    return ALL.stream().filter(each -> each.isSpokenBy(master)).findFirst();
  }
}
