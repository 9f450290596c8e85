package io.nameplate.server.web.routes;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.ScaledValue;
import io.nameplate.edd.exec.Validation;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.HostException;
import io.nameplate.server.format.JsonValues;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.Problem;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writing parameters, and showing beforehand what a write would do. */
public final class WriteRoutes {
  /**
   * @param values by name, in the order in which they are written; each as JSON has it, or as text
   * @param plans one for each value, from a preview; the write is then refused if it would mean
   *     anything else
   */
  record Values(Map<String, JsonNode> values, @Nullable List<String> plans) {}

  record Outcome(String name, String quality, Status.Code code, String detail) {}

  /** {@code after} is what the device would hold, with the status of the checks. */
  record Change(ParameterView parameter, ValueView before, ValueView after, String plan) {}

  private WriteRoutes() {}

  public static void addTo(Api api) {
    api.post(
        "/devices/{device}/values?side",
        "Writes values, each at most once. The status is 207 if their outcomes differ",
        Values.class,
        Outcome[].class,
        WriteRoutes::write);
    api.post(
        "/devices/{device}/values/preview?side",
        "Checks values and reads the present ones; writes nothing",
        Values.class,
        Change[].class,
        (request, body) -> preview(request, request.device(), body));
  }

  private static Object write(ApiRequest request, Values body) {
    Device device = request.device();
    ValueSide side = ValueSide.of(request);
    Binding binding = device.binding();
    List<String> names = names(device, body);
    return side.resolve(device, names)
        .thenCompose(
            resolved -> {
              List<Assignment> assignments =
                  resolved.stream()
                      .map(
                          each ->
                              new Assignment(each.variable().name(), parse(each.variable(), body)))
                      .toList();
              Supplier<CompletableFuture<List<Status>>> write =
                  () ->
                      confirmed(request, device, body)
                          .thenCompose(
                              same -> side.write(device, request.actor(), binding, assignments));
              return LockedWork.needsLock(request)
                  ? request.plant().locks().during(device, request.actor(), "web", write)
                  : write.get();
            })
        .thenApply(
            statuses -> {
              if (statuses.stream().anyMatch(Status::isBad)) {
                if (Set.copyOf(statuses).size() == 1) {
                  throw new HostException(statuses.get(0));
                }
                request.http().status(207);
              }
              return IntStream.range(0, names.size())
                  .mapToObj(
                      i ->
                          new Outcome(
                              names.get(i),
                              JsonValues.quality(statuses.get(i)),
                              statuses.get(i).code(),
                              statuses.get(i).detail()))
                  .toList();
            });
  }

  private static CompletableFuture<?> confirmed(ApiRequest request, Device device, Values body) {
    List<String> plans = body.plans();
    return plans == null
        ? completedFuture(true)
        : preview(request, device, body)
            .thenAccept(
                changes ->
                    PreviewDigest.require(plans, changes.stream().map(Change::plan).toList()));
  }

  private static CompletableFuture<List<Change>> preview(
      ApiRequest request, Device device, Values body) {
    ValueSide side = ValueSide.of(request);
    LabelLanguage language = LabelLanguage.of(request);
    List<CompletableFuture<Change>> changes =
        names(device, body).stream()
            .map(name -> preview(device, side, name, body, language))
            .toList();
    return CompletableFuture.allOf(changes.toArray(CompletableFuture<?>[]::new))
        .thenApply(done -> changes.stream().map(CompletableFuture::join).toList());
  }

  private static CompletableFuture<Change> preview(
      Device device, ValueSide side, String name, Values body, LabelLanguage language) {
    return side.resolve(device, List.of(name))
        .thenCompose(
            resolved -> {
              Variable variable = resolved.get(0).variable();
              return nearest(device, side, variable, parse(variable, body))
                  .thenCombine(
                      ValueRoutes.read(device, side, List.of(name), Duration.ZERO, language),
                      (value, before) -> {
                        Status writable = side.writability(device, name);
                        Status status =
                            writable.isGood() ? Validation.check(variable, value) : writable;
                        return change(
                            device,
                            ParameterView.of(device, side, resolved.get(0), language),
                            before.get(0),
                            ValueView.of(
                                name,
                                variable,
                                new Reading(status.isBad() ? null : value, status, Instant.now()),
                                language));
                      });
            });
  }

  /** The old value is no part of the plan, since one that keeps moving could never be written. */
  private static Change change(
      Device device, ParameterView parameter, ValueView before, ValueView after) {
    List<?> shown =
        Arrays.asList(
            parameter.nodeId(),
            parameter.label(),
            parameter.unit(),
            after.text(),
            after.meanings());
    return new Change(parameter, before, after, PreviewDigest.of(device, shown));
  }

  /**
   * A scaled value is rounded to a raw one, and the user should confirm what the device will hold.
   */
  private static CompletableFuture<Value> nearest(
      Device device, ValueSide side, Variable variable, Value value) {
    String parent = variable.parent();
    if (parent == null || !variable.name().equals(parent + "/" + ScaledValue.VALUE)) {
      return completedFuture(value);
    }
    return side.resolve(device, List.of(parent))
        .thenCompose(
            resolved -> {
              Variable raw = resolved.get(0).variable();
              List<String> links = raw.scaling() == null ? List.of() : raw.scaling().links();
              return side.read(device, links, Duration.ZERO)
                  .thenApply(
                      terms ->
                          ScaledValue.nearest(
                                  raw, value, link -> terms.get(links.indexOf(link)).value())
                              .orElse(value));
            });
  }

  private static List<String> names(Device device, Values body) {
    if (body.values().isEmpty() || body.values().size() > ValueRoutes.MAX_NAMES) {
      throw new Problem(400, "'values' takes 1 to " + ValueRoutes.MAX_NAMES + " parameters");
    }
    Binding binding = device.binding();
    return body.values().keySet().stream()
        .map(name -> ValueRoutes.variable(binding, name).name())
        .toList();
  }

  private static Value parse(Variable variable, Values body) {
    JsonNode given = requireNonNull(body.values().get(variable.name()));
    try {
      if (!variable.isArray() || !given.isArray()) {
        return parse(variable, given);
      }
      Variable element = variable.toBuilder().elements(Variable.SCALAR).defaultValue(null).build();
      return new Value.Array(given.valueStream().map(each -> parse(element, each)).toList());
    } catch (IllegalArgumentException wrong) {
      throw new HostException(
          Status.Code.TYPE_MISMATCH,
          (body.values().size() > 1 ? variable.name() + ": " : "") + wrong.getMessage());
    }
  }

  private static Value parse(Variable variable, JsonNode given) {
    DataType.Kind kind = variable.type().kind();
    // A number has lost the spelling that text and bytes depend on: 1.10, 0010.
    if (!given.isValueNode()
        || (!given.isTextual() && (kind == DataType.Kind.ASCII || kind == DataType.Kind.OCTET))) {
      throw new IllegalArgumentException(
          "expected a value of " + ValueText.type(variable) + " as a string");
    }
    // Many JSON writers spell a whole number as 400.0.
    Optional<Value> whole =
        given.isNumber() && variable.type().isInteger() && !variable.isArray()
            ? variable.type().number(given.decimalValue())
            : Optional.empty();
    return whole.orElseGet(() -> ValueText.parse(variable, given.asText()));
  }
}
