package io.nameplate.server.opcua.space;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toUnmodifiableSet;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import io.nameplate.edd.exec.ResolvedVariable;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.host.Device;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.session.SessionView;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/**
 * The attributes, and the enumeration, of a parameter whose EDD makes them depend on other values.
 */
public final class ConditionalAttributes {
  /** Each sample costs requests of its own, outside the poller. */
  public static final long MIN_INTERVAL_MS = 1000;

  private static final Set<UInteger> ATTRIBUTES =
      Stream.of(
              AttributeId.AccessLevel,
              AttributeId.UserAccessLevel,
              AttributeId.DisplayName,
              AttributeId.Description)
          .map(AttributeId::uid)
          .collect(toUnmodifiableSet());

  private ConditionalAttributes() {}

  public static boolean decide(VirtualNode node, ReadValueId asked) {
    if (node.owner() == null || !(node.spec().source instanceof ValueSource.Parameter parameter)) {
      return false;
    }
    Rules rules = parameter.variable().rules();
    return Attributes.isValue(asked.getAttributeId())
        ? parameter.presenter() != null && !rules.enumerators().isEmpty()
        : parameter.presenter() == null
            && !rules.attributes().isEmpty()
            && ATTRIBUTES.contains(asked.getAttributeId());
  }

  /** For a node and attribute that conditions {@link #decide}. */
  public static CompletableFuture<DataValue> read(
      VirtualNode node, ReadValueId asked, SessionView sessionView, Attributes attributes) {
    ValueSource.Parameter parameter = (ValueSource.Parameter) node.spec().source;
    Device device = node.device();
    String name = parameter.variable().name();
    boolean online = node.view() == NodeSpec.View.ONLINE;
    CompletableFuture<ResolvedVariable> resolved =
        online
            ? device.resolve(List.of(name)).thenApply(all -> all.get(0))
            : completedFuture(device.offline().resolve(name));
    if (!Attributes.isValue(asked.getAttributeId())) {
      DataValue fixed = attributes.read(node, asked, sessionView);
      return resolved.thenApply(
          now ->
              now.status().isBad() || fixed.statusCode().isBad()
                  ? fixed
                  : adjust(fixed, asked, now.variable(), sessionView.languages()));
    }
    CompletableFuture<Reading> value =
        online
            ? device.read(List.of(name), Duration.ZERO).thenApply(all -> all.get(0))
            : completedFuture(device.offline().read(name));
    return resolved.thenCombine(
        value,
        (now, reading) ->
            DataValues.select(
                parameter.dataValue(
                    now.variable(),
                    now.status().isBad() && !reading.status().isBad()
                        ? Reading.bad(now.status(), reading.time())
                        : reading,
                    sessionView.languages()),
                asked));
  }

  private static DataValue adjust(
      DataValue fixed, ReadValueId asked, Variable now, Languages languages) {
    if (fixed.value().value() instanceof UByte level) {
      boolean readable = !now.is(Variable.Trait.INVALID) && !now.is(Variable.Trait.SECRET);
      return DataValues.good(
          ubyte(
              level.intValue()
                  & ((readable ? Attributes.READ : 0)
                      | (now.is(Variable.Trait.WRITABLE) ? Attributes.WRITE : 0))));
    }
    return DataValues.good(
        languages.text(
            AttributeId.DisplayName.uid().equals(asked.getAttributeId())
                ? now.label()
                : now.help()));
  }
}
