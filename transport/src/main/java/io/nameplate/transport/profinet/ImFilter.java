package io.nameplate.transport.profinet;

import io.nameplate.transport.Bytes;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Which submodules have I&M data of their own. The others answer with their module's or the
 * device's.
 *
 * @param ofModules those that stand for a module
 * @param ofDevice the one that stands for the device
 */
public record ImFilter(List<Submodule> own, List<Submodule> ofModules, List<Submodule> ofDevice) {
  public static final ImFilter UNKNOWN = new ImFilter(List.of(), List.of(), List.of());

  public static ImFilter decode(Bytes record) {
    return new ImFilter(listed(0x0030, record), listed(0x0031, record), listed(0x0032, record));
  }

  /** The submodule whose data is that of the module in a slot. */
  public Optional<Submodule> ofSlot(int slot) {
    return Stream.concat(ofModules.stream().filter(own::contains), own.stream())
        .filter(each -> each.slot() == slot)
        .findFirst();
  }

  private static List<Submodule> listed(int type, Bytes record) {
    return Block.allOf(type, record).stream()
        .flatMap(block -> Submodule.listedIn(block).stream())
        .toList();
  }
}
