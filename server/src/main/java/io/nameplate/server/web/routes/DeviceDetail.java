package io.nameplate.server.web.routes;

import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.SelfDescription;
import io.nameplate.host.store.Matter;
import io.nameplate.packages.Attachment;
import io.nameplate.packages.Description;
import io.nameplate.server.format.MatterView;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that heads a device's page.
 *
 * @param orderId where the device tells one
 * @param descriptionId changes whenever the parameters do
 * @param ties other files that fit just as well
 * @param matters what needs attention, worst first
 */
record DeviceDetail(
    DeviceView device,
    String manufacturer,
    @Nullable String orderId,
    String descriptionId,
    @Nullable String pinned,
    List<String> ties,
    boolean revisionChanged,
    boolean safety,
    List<String> exclude,
    @Nullable Holder lock,
    Listing selfDescription,
    List<Document> documents,
    List<DeviceView> children,
    List<MatterView> matters) {

  /** {@code mine} if the lock is of the login or token that asks. */
  record Holder(String user, String client, boolean mine, boolean ofParent) {}

  /** How far the device has got with listing its own parameters. */
  record Listing(String state, int percent, String problem) {
    static Listing of(SelfDescription now) {
      return new Listing(now.state().toString(), now.percent(), now.problem());
    }
  }

  record Document(String name, Attachment.Kind kind, String mediaType, int bytes) {}

  static DeviceDetail of(Plant plant, Device device, Actor actor) {
    Binding binding = device.binding();
    Description description = binding.description();
    boolean general =
        description.kind() == Description.Kind.GENERIC
            || description.kind() == Description.Kind.PROFILE;
    return new DeviceDetail(
        DeviceView.of(plant, device),
        Optional.ofNullable(binding.identity())
            .map(each -> each.nameplate().get("Manufacturer"))
            .orElse(general ? "" : description.product().vendorName()),
        Optional.ofNullable(binding.identity())
            .map(each -> each.nameplate().get("ProductCode"))
            .orElse(null),
        description.id(),
        device.settings().description() == null ? null : binding.match().fileName(),
        binding.match().ties().stream().map(Description::fileName).toList(),
        binding.revisionChanged(),
        device.isSafetyDevice(),
        device.settings().exclude(),
        plant
            .locks()
            .holder(device)
            .map(
                holder ->
                    new Holder(
                        holder.user(),
                        holder.client(),
                        plant.locks().isHeldBy(device, actor),
                        holder.ofParent()))
            .orElse(null),
        Listing.of(device.selfDescription()),
        description.attachments().stream()
            .map(
                file ->
                    new Document(file.name(), file.kind(), file.mediaType(), file.content().size()))
            .toList(),
        device.children().stream().map(child -> DeviceView.of(plant, child)).toList(),
        Stream.of(Matter.Kind.values())
            .flatMap(kind -> plant.care().attention().find(device.name(), kind).stream())
            .sorted(Matter.WORST_FIRST)
            .map(matter -> MatterView.of(matter, plant.care().areaOf(device)))
            .toList());
  }
}
