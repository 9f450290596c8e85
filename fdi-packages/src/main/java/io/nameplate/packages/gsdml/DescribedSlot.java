package io.nameplate.packages.gsdml;

import io.nameplate.packages.Description;
import io.nameplate.transport.profinet.SlotContent;
import io.nameplate.transport.profinet.Submodule;
import java.util.List;
import java.util.Optional;

/** What the description of one station or module was made from. */
public record DescribedSlot(Gsdml file, String fileId, SlotContent content)
    implements Description.Source {
  /** Empty for a file as such, and so for a device that has never answered. */
  public static Optional<DescribedSlot> of(Description description) {
    return description.source() instanceof DescribedSlot slot
        ? Optional.of(slot)
        : Optional.empty();
  }

  /** Those in the slot itself; a station also has the ports of a head in another slot. */
  public List<Submodule> submodules() {
    return content.submodules().stream().filter(each -> each.slot() == content.slot()).toList();
  }

  @Override
  public Optional<String> madeFrom() {
    return Optional.of(fileId);
  }
}
