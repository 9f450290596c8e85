package io.nameplate.edd.exec;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.cip.Layout;
import io.nameplate.edd.cip.Layout.Field;
import io.nameplate.edd.cip.Message;
import io.nameplate.edd.cip.UnrepresentableException;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipChannel;
import io.nameplate.transport.cip.CipService;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A description, indexed for the executor: every variable by name, with the commands that read and
 * write it. Immutable, and shared by all devices of one type and connection.
 */
public final class Parameters {
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<String, Variable> rawOfScaled = new HashMap<>();
  private final Map<String, List<Place>> places = new HashMap<>();
  private final Map<String, Command> writers = new HashMap<>();

  /** Indexes a description for a device whose controller uses this connection, if one is known. */
  public Parameters(DeviceDescription description, @Nullable String connection) {
    for (Variable variable : description.variables()) {
      variables.put(variable.name(), variable);
      for (Variable component : Scaled.componentsOf(variable)) {
        variables.put(component.name(), component);
        rawOfScaled.put(component.name(), variable);
      }
    }
    for (List<Command> layouts : readsOf(description)) {
      addSource(layouts, connection);
    }
    places.replaceAll((name, found) -> preferred(found, connection));
    description.commands().stream()
        .filter(command -> command.operation() == Command.Operation.WRITE)
        .forEach(this::addWriter);
  }

  /** All variables, each after its parent, with the components that scaling adds. */
  public Collection<Variable> all() {
    return Collections.unmodifiableCollection(variables.values());
  }

  public @Nullable Variable find(String name) {
    return variables.get(name);
  }

  /** Whether the description says where in the device a variable's value comes from. */
  public boolean hasPlace(Variable variable) {
    return places.containsKey(rawOfScaled.getOrDefault(variable.name(), variable).name());
  }

  Variable get(String name) {
    Variable variable = variables.get(name);
    if (variable == null) {
      throw new StatusException(
          Status.Code.UNKNOWN_NAME, "the description has no parameter " + name);
    }
    return variable;
  }

  /** The variable that a {@link Scaled} component is computed from, or null for any other. */
  @Nullable Variable rawOf(String name) {
    return rawOfScaled.get(name);
  }

  /** The places that can give a variable, or elements of it, in order of preference. */
  List<Place> placesOf(String name) {
    return places.getOrDefault(name, List.of());
  }

  /** The WRITE command that carries all of a variable and the least besides. */
  @Nullable Command writerOf(String name) {
    return writers.get(name);
  }

  /** The place from which the very data that a WRITE command sets can be read, if there is one. */
  @Nullable Place mirrorOf(Command write, String name) {
    int service = write.header().service();
    if (service != CipService.SET_ATTRIBUTE_SINGLE && service != CipService.SET_ATTRIBUTES_ALL) {
      return null;
    }
    Header get =
        write
            .header()
            .withService(
                service == CipService.SET_ATTRIBUTE_SINGLE
                    ? CipService.GET_ATTRIBUTE_SINGLE
                    : CipService.GET_ATTRIBUTES_ALL);
    return placesOf(name).stream()
        .filter(
            place -> {
              Command read = place.views().get(0).command();
              return read.header().equals(get)
                  && read.reply().equals(write.request())
                  && read.reply().constants().isEmpty();
            })
        .findFirst()
        .orElse(null);
  }

  /** The READ commands, with the rival blocks of one attribute together. */
  private static List<List<Command>> readsOf(DeviceDescription description) {
    List<List<Command>> reads = new ArrayList<>();
    Map<Header, List<Command>> rivals = new HashMap<>();
    for (Command command : description.commands()) {
      if (command.operation() != Command.Operation.READ) {
        continue;
      }
      List<Command> layouts =
          command.block() == null
              ? new ArrayList<>()
              : rivals.computeIfAbsent(command.header(), header -> new ArrayList<>());
      if (layouts.isEmpty()) {
        reads.add(layouts);
      }
      layouts.add(command);
    }
    return reads;
  }

  private void addSource(List<Command> layouts, @Nullable String connection) {
    Bytes request;
    try {
      request = Message.compose(layouts.get(0).request(), this::selector).data();
    } catch (StatusException | UnrepresentableException unknown) {
      return; // without its request data the command reads nothing
    }
    Source source = new Source(layouts, request, replyBytes(layouts), connection);
    Map<String, List<Place.View>> views = new LinkedHashMap<>();
    for (Command layout : layouts) {
      List<Field> secrets =
          layout.reply().fields().stream()
              .filter(field -> get(field.variable()).is(Variable.Trait.SECRET))
              .toList();
      layout
          .reply()
          .fieldsByVariable()
          .forEach(
              (name, fields) ->
                  views
                      .computeIfAbsent(name, key -> new ArrayList<>(1))
                      .add(new Place.View(layout, List.copyOf(fields), secrets)));
    }
    views.forEach(
        (name, found) ->
            places.computeIfAbsent(name, key -> new ArrayList<>(1)).add(new Place(source, found)));
  }

  /** A variable in the REQUEST of a read selects what is read, and has its default value. */
  private Value selector(String name) {
    Value initial = get(name).defaultValue();
    if (initial == null) {
      throw new StatusException(Status.Code.NO_PLACE, name + " has no default");
    }
    return initial;
  }

  private static int replyBytes(List<Command> layouts) {
    int most = 0;
    for (Command command : layouts) {
      Layout reply = command.reply();
      Command.Block block = command.block();
      boolean open = !reply.stretches().isEmpty() || reply.isOpen();
      int bytes =
          block != null ? block.maxBytes() : open ? Integer.MAX_VALUE : (reply.end().bit() + 7) / 8;
      most = Math.max(most, bytes);
    }
    return most > 0xFFFF ? CipChannel.Read.UNKNOWN : most;
  }

  /** Any EDDL command will do, but two blocks of an EDS may hold different values of one Param. */
  private static List<Place> preferred(List<Place> found, @Nullable String connection) {
    if (found.get(0).views().get(0).command().block() == null) {
      return found;
    }
    return List.of(
        found.stream()
            .filter(
                place ->
                    place.views().stream()
                        .anyMatch(view -> Source.belongsTo(view.command(), connection)))
            .findFirst()
            .orElse(found.get(0)));
  }

  private void addWriter(Command command) {
    command
        .request()
        .fieldsByVariable()
        .forEach(
            (name, fields) -> {
              if (isWhole(get(name), fields)) {
                writers.merge(
                    name,
                    command,
                    (a, b) -> b.request().fields().size() < a.request().fields().size() ? b : a);
              }
            });
  }

  static boolean isWhole(Variable variable, List<Field> fields) {
    return !variable.isArray()
        || fields.stream().mapToInt(Field::element).distinct().count() == variable.elements();
  }
}
