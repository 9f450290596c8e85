package io.nameplate.host;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * What a device does when its link tells of a change, and what the link needs to know of the plant.
 */
record LinkOwner(Plant plant, Device device) implements DeviceLink.Owner {
  @Override
  public Stream<Parameters> sharingParameters() {
    return device.childDevices().sharing().map(each -> each.binding().parameters());
  }

  @Override
  public void changed(Binding before) {
    plant.inventory().remember(device);
    plant.tell(listener -> listener.changed(device, before));
    device.healthCheck().linkChanged();
    device.childDevices().linkChanged();
    device.ownDescription().linkChanged();
  }

  @Override
  public List<String> locationsAbove() {
    return device.locationsAbove();
  }

  @Override
  public List<String> locationsBelow() {
    return device.locationsBelow();
  }

  @Override
  public void moved(String from) {
    plant.locks().moved(device, from);
  }

  /** Two scanned devices that trade addresses have not replaced each other. */
  @Override
  public Optional<String> otherOwnerOf(DeviceIdentity identity) {
    return device.origin() == Device.Origin.SCANNED
        ? plant.inventory().knownAs(identity).findFirst().map(Device::name)
        : Optional.empty();
  }

  @Override
  public CompletableFuture<?> confirmDescription(DeviceIdentity identity, DeviceChannel channel) {
    return device.ownDescription().confirm(identity, channel);
  }

  @Override
  public CompletableFuture<?> described(boolean wholly) {
    return wholly ? device.ownDescription().ended() : device.ownDescription().usable();
  }
}
