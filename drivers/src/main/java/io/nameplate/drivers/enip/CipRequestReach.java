package io.nameplate.drivers.enip;

import static java.util.Objects.requireNonNull;

import io.nameplate.drivers.Effect;
import io.nameplate.drivers.RequestReach;
import io.nameplate.edd.cip.Header;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a request may reach in a description. Where its path does not tell, it reaches everything.
 */
final class CipRequestReach implements RequestReach {
  private static final long PARAMETER_CLASS = 0x0F;

  private final DeviceDescription description;
  private final Parameters parameters;
  private final CipRequest request;
  private final @Nullable List<Long> target;

  CipRequestReach(DeviceDescription description, Parameters parameters, CipRequest request) {
    this.description = description;
    this.parameters = parameters;
    this.request = request;
    this.target = RequestPath.of(request).target();
  }

  private boolean onlyReads() {
    return CipEffects.of(request, false) == Effect.READ;
  }

  @Override
  public Status check() {
    if (request.service() >= CipService.REPLY || request.service() < 0) {
      return Status.of(Status.Code.INVALID, "a service code is from 00 to 7F");
    }
    if (!request.path().bytes().isEmpty()
        && request.path().bytes().get(0) < CipPath.Logical.CLASS.code()) {
      return Status.of(
          Status.Code.NOT_SUPPORTED,
          "a path with a port segment would leave the device, and is not sent");
    }
    boolean shows =
        onlyReads()
            ? reaches(Variable.Trait.SECRET)
            : reached()
                .anyMatch(
                    each ->
                        Header.of(each).service() == request.service()
                            && has(each.reply(), Variable.Trait.SECRET));
    return shows ? SHOWS_SECRET : Status.GOOD;
  }

  @Override
  public boolean isDescribed() {
    return description.commands().stream()
        .anyMatch(
            each ->
                (Header.of(each).service() == request.service()
                        || (request.service() == CipService.SET_ATTRIBUTE_SINGLE
                            && each.block() != null
                            && each.block().access() == Command.Block.Access.READ_WRITE))
                    && Header.of(each).path().equals(request.path()));
  }

  @Override
  public boolean reaches(Variable.Trait trait) {
    String alias = alias();
    return reached().anyMatch(each -> has(each.request(), trait) || has(each.reply(), trait))
        || (alias != null && parameters.has(alias, trait))
        || (target == null
            && description.variables().stream()
                .anyMatch(each -> each.is(trait) && each.name().startsWith("Param")));
  }

  /**
   * Instance N of the Parameter object is ParamN, also where the description reaches it otherwise.
   */
  @Override
  public @Nullable String alias() {
    return target != null && target.size() > 1 && target.get(0) == PARAMETER_CLASS
        ? "Param" + target.get(1)
        : null;
  }

  private Stream<Command> reached() {
    return description.commands().stream().filter(each -> overlaps(Header.of(each)));
  }

  private boolean overlaps(Header header) {
    return target == null
        || (agrees(0, header.classId())
            && agrees(1, header.instance())
            && agrees(2, header.attribute()));
  }

  /** Instance 0 is the class itself, whose services may act on every instance. */
  private boolean agrees(int level, @Nullable Number described) {
    List<Long> asked = requireNonNull(target);
    boolean wholeClass =
        level > 0 && asked.size() > 1 && asked.get(1) == 0 && !CipService.isGet(request.service());
    // Only these services are sure to keep to the attribute in their path.
    boolean single =
        request.service() == CipService.GET_ATTRIBUTE_SINGLE
            || request.service() == CipService.SET_ATTRIBUTE_SINGLE;
    return described == null
        || level >= asked.size()
        || wholeClass
        || (level == 2 && !single)
        || described.longValue() == asked.get(level);
  }

  private boolean has(Layout layout, Variable.Trait trait) {
    return layout.fields().stream().anyMatch(field -> parameters.has(field.variable(), trait));
  }
}
