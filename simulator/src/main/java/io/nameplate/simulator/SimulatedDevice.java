package io.nameplate.simulator;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.Description;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.simulator.adapter.InputPoint;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.GeneralStatus;
import io.nameplate.transport.enip.cyclic.InputRequest;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A device that does what its description says. It has no thread: whatever moves is worked out from
 * the clock when somebody asks. Safe for any thread.
 */
public final class SimulatedDevice implements CipDevice {
  /** "Generic Device", for a description with no EDS to give the type. */
  private static final int GENERIC_DEVICE = 0x2B;

  /**
   * How values follow from time and from one another. It may call {@link #get} and {@link #set}.
   */
  public interface Physics {
    /** Called before every request, with the time since the last call. */
    void advance(Instant now, double seconds);
  }

  private final PlayedDescription played;
  private final AttributeDevice standard;
  private final Map<String, Supplier<GeneralStatus>> handlers = new HashMap<>();
  private DeviceMemory memory;
  private InstantSource clock = InstantSource.system();
  private Instant last = clock.instant();
  private Physics physics = (now, seconds) -> {};
  private boolean drifting = true;
  private boolean busy;

  public SimulatedDevice(Description description, long serialNumber) {
    Description.Product product = description.product();
    played = PlayedDescription.of(description);
    memory = new DeviceMemory(played, serialNumber);
    standard =
        new AttributeDevice(
            new CipIdentity(
                product.vendorId(),
                requireNonNullElse(product.deviceType(), GENERIC_DEVICE),
                product.productCode(),
                product.majorRevision(),
                product.minorRevision(),
                serialNumber,
                product.productName()));
    for (SimulatedBlock block : played.identityBlocks()) {
      CipReply reply =
          standard.execute(
              new CipRequest(block.header().service(), block.header().path(), Bytes.EMPTY));
      if (reply.status().isSuccess()) {
        memory.write(block, reply.data());
      }
    }
  }

  public synchronized SimulatedDevice clock(InstantSource source) {
    clock = source;
    last = source.instant();
    return this;
  }

  /**
   * Starts or stops the drift of DYNAMIC numbers, which is on at first. They stop where they are.
   */
  public synchronized SimulatedDevice drifting(boolean on) {
    drifting = on;
    return this;
  }

  public synchronized SimulatedDevice physics(Physics rules) {
    physics = rules;
    return this;
  }

  /**
   * Gives a WRITE or an OPERATION COMMAND an effect. The handler finds the request's variables set,
   * and may set those of the reply. If it refuses, all of that is undone.
   */
  public synchronized SimulatedDevice onCommand(String command, Supplier<GeneralStatus> handler) {
    if (!played.hasAction(command)) {
      throw new IllegalArgumentException(
          "the description has no WRITE or OPERATION COMMAND " + command);
    }
    handlers.put(command, handler);
    return this;
  }

  /** Answers for the Identity object, and for whatever the description leaves out. */
  public AttributeDevice standardObjects() {
    return standard;
  }

  /** The raw value of a variable, even of a write-only one. */
  public synchronized Value get(String name) {
    List<ValueField.Item> items = played.itemsOf(played.variable(name));
    return atPresent(
        () ->
            isWhole(items)
                ? memory.get(items.get(0))
                : new Value.Array(items.stream().map(memory::get).toList()));
  }

  /** Gives a variable a raw value of its type, in range or not. It does not drift any more. */
  public synchronized SimulatedDevice set(String name, Value value) {
    Variable variable = played.variable(name);
    List<ValueField.Item> items = played.itemsOf(variable);
    List<Value> elements = value instanceof Value.Array array ? array.elements() : List.of(value);
    List<Value> values = isWhole(items) ? List.of(value) : elements;
    if (variable.isArray() != (value instanceof Value.Array)
        || values.size() > items.size()
        || !elements.stream().allMatch(variable.type()::holds)) {
      throw new IllegalArgumentException(
          name + " is " + ValueText.type(variable) + ", and cannot hold " + value);
    }
    return atPresent(
        () -> {
          for (int i = 0; i < values.size(); i++) {
            memory.set(items.get(i), values.get(i));
          }
          if (value instanceof Value.Octets given
              && memory.get(items.get(0)) instanceof Value.Octets held
              && held.value().size() != given.value().size()) {
            throw new IllegalArgumentException(
                name + " has " + held.value().size() + " bytes, not " + given.value().size());
          }
          return this;
        });
  }

  /** The raw value of a number, or 0 or 1 for a Boolean. */
  public double number(String name) {
    return get(name)
        .asDouble()
        .orElseThrow(() -> new IllegalArgumentException(name + " is not a number"));
  }

  /** Sets a number or a Boolean, rounding for an integer. */
  public SimulatedDevice set(String name, double number) {
    DataType type = played.variable(name).type();
    return set(
        name,
        type.number(new BigDecimal(type.isInteger() ? Math.rint(number) : number))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        name + " is " + type + ", and cannot hold " + number)));
  }

  @Override
  public CipIdentity identity() {
    return standard.identity();
  }

  @Override
  public synchronized CipReply execute(CipRequest request) {
    CipPath path;
    try {
      path = request.path().smallest();
    } catch (MalformedException e) {
      return request.refuse(GeneralStatus.PATH_SEGMENT_ERROR);
    }
    return atPresent(() -> answer(new CipRequest(request.service(), path, request.data())));
  }

  @Override
  public List<InputPoint> inputPoints() {
    return played.offers().stream()
        .map(
            offer ->
                new InputPoint(
                    offer.path(),
                    offer.listenOnly(),
                    offer.format() == InputRequest.Format.RUN_IDLE_HEADER))
        .toList();
  }

  private CipReply answer(CipRequest request) {
    SimulatedBlock block = played.block(request);
    if (block != null) {
      CipReply identity =
          request.path().startsWith(CipIdentity.PATH) ? standard.execute(request) : null;
      return identity != null && identity.status().isSuccess()
          ? identity
          : request.reply(memory.read(block));
    }
    List<PlayedWrite> actions =
        played.actions(new PlayedDescription.Target(request.service(), request.path()));
    if (!actions.isEmpty()) {
      return run(
          actions.stream()
              .filter(action -> action.fit(request.data()) == GeneralStatus.SUCCESS)
              .findFirst()
              .orElse(actions.get(0)),
          request);
    }
    SimulatedBlock attribute =
        request.service() == CipService.SET_ATTRIBUTE_SINGLE
            ? played.block(CipRequest.get(request.path()))
            : null;
    return attribute != null ? write(attribute, request) : undescribed(request);
  }

  private CipReply run(PlayedWrite action, CipRequest request) {
    DeviceMemory before = memory.copy();
    GeneralStatus status = action.apply(request.data(), memory);
    if (status == GeneralStatus.SUCCESS) {
      status = handlers.getOrDefault(action.command().name(), () -> GeneralStatus.SUCCESS).get();
    }
    if (status != GeneralStatus.SUCCESS) {
      memory = before;
      return request.refuse(status);
    }
    return request.reply(action.answer(memory));
  }

  private CipReply write(SimulatedBlock block, CipRequest request) {
    GeneralStatus status = block.check(memory.read(block), request.data());
    if (status != GeneralStatus.SUCCESS) {
      return request.refuse(status);
    }
    memory.write(block, request.data());
    return request.reply(Bytes.EMPTY);
  }

  private CipReply undescribed(CipRequest request) {
    CipReply reply = standard.execute(request);
    if (reply.status().isSuccess()) {
      return reply;
    }
    Set<Integer> services = requireNonNullElse(played.services(request.path()), Set.of());
    if (services.contains(request.service())) {
      // A read with other data than its command sends.
      boolean takesNone =
          played.block(new CipRequest(request.service(), request.path(), Bytes.EMPTY)) != null;
      return request.refuse(
          takesNone ? GeneralStatus.TOO_MUCH_DATA : GeneralStatus.INVALID_PARAMETER);
    }
    boolean get = request.service() == CipService.GET_ATTRIBUTE_SINGLE;
    if (get && services.contains(CipService.SET_ATTRIBUTE_SINGLE)) {
      return request.refuse(GeneralStatus.ATTRIBUTE_NOT_GETTABLE);
    }
    CipPath instance = CipPath.of(request.path().segments().stream().limit(2).toList());
    if (!reply.status().is(GeneralStatus.PATH_DESTINATION_UNKNOWN)
        || played.services(instance) == null) {
      return reply;
    }
    return request.refuse(
        get || request.service() == CipService.SET_ATTRIBUTE_SINGLE
            ? GeneralStatus.ATTRIBUTE_NOT_SUPPORTED
            : GeneralStatus.SERVICE_NOT_SUPPORTED);
  }

  /** Catches up with the clock first, unless this is the physics or a handler calling. */
  private <T> T atPresent(Supplier<T> work) {
    if (busy) {
      return work.get();
    }
    busy = true;
    try {
      Instant now = clock.instant();
      double seconds = Math.max(0, Duration.between(last, now).toNanos() / 1e9);
      last = now;
      memory.drift(drifting ? seconds : 0);
      physics.advance(now, seconds);
      return work.get();
    } finally {
      busy = false;
    }
  }

  private static boolean isWhole(List<ValueField.Item> items) {
    return items.size() == 1 && items.get(0).element() == Layout.Field.WHOLE;
  }
}
