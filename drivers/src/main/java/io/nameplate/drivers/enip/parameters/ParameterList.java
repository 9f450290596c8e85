package io.nameplate.drivers.enip.parameters;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.DeviceFile;
import io.nameplate.drivers.Effect;
import io.nameplate.drivers.Flags;
import io.nameplate.edd.cip.Header;
import io.nameplate.edd.model.Variable;
import io.nameplate.packages.Description;
import io.nameplate.packages.cip.ListedEds;
import io.nameplate.packages.cip.ListedMerge;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.CipRequest;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;

/** The parameters that a device lists itself. */
public final class ParameterList implements DeviceFile.Addition {
  public static final String KEY = "selfDescribe";

  /** Classes 0x92, 0x93 and 0x9F may be anything in another vendor's device. */
  private static final int ROCKWELL = 1;

  /** Machines of any kind keep the identity of the Anybus module in them. */
  private static final int HMS = 90;

  private final DeviceIdentity identity;
  private final BiFunction<CipRequest, Boolean, Effect> effects;

  /** {@code effects} is the table of what a request does, given whether it is a described one. */
  public ParameterList(DeviceIdentity identity, BiFunction<CipRequest, Boolean, Effect> effects) {
    this.identity = identity;
    this.effects = effects;
  }

  public static boolean isWanted(Map<String, Object> keys) {
    return Flags.parse(String.valueOf(keys.get(KEY))).orElse(true);
  }

  /** Drives of one product code differ in their rating, which shows in their product name. */
  @Override
  public String name() {
    return "enip-%d-%d-%d-%d.%d-%08x"
            .formatted(
                identity.vendorId(),
                identity.deviceType(),
                identity.productCode(),
                identity.majorRevision(),
                identity.minorRevision(),
                identity.productName().hashCode())
        + (identity.vendorId() == HMS ? "-" + identity.serialText() : "");
  }

  @Override
  public CompletableFuture<String> variant(DeviceChannel channel) {
    return ports(new Walk(channel, percent -> {}))
        .thenApply(ports -> ports.isEmpty() ? "" : DpiPort.digest(ports));
  }

  /** Where both objects answer, the DPI object is taken, since it marks commands. */
  @Override
  public CompletableFuture<Content> fetch(DeviceChannel channel, IntConsumer percent) {
    Walk walk = new Walk(channel, percent);
    ParameterText text = new ParameterText(identity);
    return ports(walk)
        .thenCompose(
            ports ->
                ports.isEmpty()
                    ? new ParameterObjectWalk(walk, identity.vendorId() != ROCKWELL).into(text)
                    : new DpiWalk(walk, ports).into(text))
        .thenApply(done -> new Content(text.toBytes(), walk.lacking()));
  }

  @Override
  public Description addTo(Description matched, Bytes content) {
    return ListedMerge.of(matched, new ListedEds(content), this::traitsOf);
  }

  private CompletableFuture<List<DpiPort>> ports(Walk walk) {
    return identity.vendorId() == ROCKWELL ? DpiPort.find(walk) : completedFuture(List.of());
  }

  private Set<Variable.Trait> traitsOf(Header link) {
    return switch (effects.apply(link.forWriting().request(Bytes.EMPTY), true)) {
      case READ, SETTING -> Set.of();
      case COMMAND -> Set.of(Variable.Trait.COMMAND);
      case OUTPUT, TUNNEL -> Set.of(Variable.Trait.OUTPUT);
    };
  }
}
