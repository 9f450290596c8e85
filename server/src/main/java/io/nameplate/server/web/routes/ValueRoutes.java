package io.nameplate.server.web.routes;

import io.nameplate.edd.exec.ResolvedVariable;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Method;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.EventStreams;
import io.nameplate.server.web.http.HttpReply;
import io.nameplate.server.web.http.Problem;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** A device's parameters: what they are, and reading them once or live. */
public final class ValueRoutes {
  static final int MAX_NAMES = 500;
  private static final Duration MIN_INTERVAL = Duration.ofMillis(200);

  private final EventStreams streams;

  record Menu(
      String name,
      String label,
      String help,
      List<String> parameters,
      List<String> methods,
      List<Menu> menus) {}

  record MethodInfo(
      String name, String label, String help, List<ParameterView> arguments, boolean writes) {}

  /**
   * The parameters have their fixed attributes; those that depend on values come with the events.
   */
  record Catalog(
      String descriptionId,
      List<ParameterView> parameters,
      List<Menu> menus,
      List<MethodInfo> methods) {}

  public ValueRoutes(EventStreams streams) {
    this.streams = streams;
  }

  public void addTo(Api api) {
    api.get(
        "/devices/{device}/parameters?side",
        "The parameters, menus and methods",
        Catalog.class,
        ValueRoutes::catalog);
    api.get(
        "/devices/{device}/values?name*&side&maxAge",
        "Reads the named parameters, or all; maxAge is in milliseconds, and 0 unless given",
        ValueView[].class,
        ValueRoutes::read);
    api.get(
        "/devices/{device}/events?name*&side&interval",
        "The events `device`, `parameters`, `values`, `removed` and `tick`; interval is in milliseconds",
        EventStreams.class,
        this::watch);
  }

  /** Throws {@link Problem} for a name that the description lacks. */
  static Variable variable(Binding binding, String name) {
    return Optional.ofNullable(binding.parameters().find(name))
        .orElseThrow(() -> Problem.notFound("parameter named " + name));
  }

  /** Reads values, and names them by the enumerations that apply at present. */
  static CompletableFuture<List<ValueView>> read(
      Device device, ValueSide side, List<String> names, Duration maxAge, LabelLanguage language) {
    return side.read(device, names, maxAge)
        .thenCombine(
            side.resolve(device, names),
            (readings, resolved) ->
                IntStream.range(0, names.size())
                    .mapToObj(
                        i ->
                            ValueView.of(
                                names.get(i),
                                ValueView.naming(resolved.get(i)),
                                readings.get(i),
                                language))
                    .toList());
  }

  private static Object read(ApiRequest request) {
    Device device = request.device();
    Binding binding = device.binding();
    List<String> names = names(request);
    names.forEach(name -> variable(binding, name));
    return read(
        device,
        ValueSide.of(request),
        names.isEmpty()
            ? binding.parameters().all().stream()
                .filter(each -> !each.is(Variable.Trait.STRUCTURE))
                .map(Variable::name)
                .toList()
            : names,
        Duration.ofMillis(request.query("maxAge", 0)),
        LabelLanguage.of(request));
  }

  private HttpReply watch(ApiRequest request) {
    Device device = request.device();
    ValueSide side = ValueSide.of(request);
    List<String> names = names(request).stream().distinct().toList();
    Duration interval = Duration.ofMillis(request.query("interval", 1000));
    if (interval.compareTo(MIN_INTERVAL) < 0 || interval.compareTo(Duration.ofHours(1)) > 0) {
      throw new Problem(400, "'interval' is from " + MIN_INTERVAL.toMillis() + " ms to an hour");
    }
    LabelLanguage language = LabelLanguage.of(request);
    return streams.stream(
        MIN_INTERVAL,
        () -> new DeviceEvents(request.plant(), device, side, names, interval, language));
  }

  private static List<String> names(ApiRequest request) {
    List<String> names = request.http().queryParams("name");
    if (names.size() > MAX_NAMES) {
      throw new Problem(400, "a request takes at most " + MAX_NAMES + " names");
    }
    return names;
  }

  private static Catalog catalog(ApiRequest request) {
    Device device = request.device();
    ValueSide side = ValueSide.of(request);
    LabelLanguage language = LabelLanguage.of(request);
    Binding binding = device.binding();
    DeviceDescription model = binding.description().model();
    // Without an offline menu of its own, the offline device shows the online ones.
    boolean offline = side == ValueSide.OFFLINE && model.groups().stream().anyMatch(Group::offline);
    return new Catalog(
        binding.description().id(),
        binding.parameters().all().stream()
            .map(
                each ->
                    ParameterView.of(
                        device, side, new ResolvedVariable(each, Status.GOOD), language))
            .toList(),
        model.groups().stream()
            .filter(group -> group.offline() == offline)
            .map(group -> menu(group, language))
            .toList(),
        side == ValueSide.OFFLINE
            ? List.of()
            : model.methods().stream().map(method -> info(method, language)).toList());
  }

  private static Menu menu(Group group, LabelLanguage language) {
    return new Menu(
        group.name(),
        language.text(group.label()),
        language.text(group.help()),
        group.variables(),
        group.methods(),
        group.groups().stream().map(each -> menu(each, language)).toList());
  }

  private static MethodInfo info(Method method, LabelLanguage language) {
    return new MethodInfo(
        method.name(),
        language.text(method.label()),
        language.text(method.help()),
        method.parameters().stream()
            .map(
                each ->
                    ParameterView.asked(
                        Variable.builder(each.name(), each.type()).build(), language))
            .toList(),
        method.writes());
  }
}
