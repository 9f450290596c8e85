package io.nameplate.edd.model;

import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.channel.Target;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One request with the layout of its data and of its reply. An EDDL COMMAND with several
 * TRANSACTIONs gives one of these for each, under the same name.
 *
 * @param responseCodes by the code of the device's status
 * @param block present on the READ commands that come from an EDS
 */
public record Command(
    String name,
    int transaction,
    Operation operation,
    Target target,
    Layout request,
    Layout reply,
    Map<Integer, Conditional<ResponseCode>> responseCodes,
    @Nullable Block block,
    Variant variant) {
  /**
   * What sets apart the commands that one TRANSACTION gives.
   *
   * @param when the condition of its HEADER
   * @param indexes the values of the variables marked INDEX, which the request holds as constants
   * @param echoes the constants of the reply that repeat those values
   * @param info the variables marked INFO, which the command carries but does not read or write
   * @param others where not every combination of indexes has a command, gives those for one
   */
  public record Variant(
      Expression when,
      Map<String, Value> indexes,
      List<Layout.Constant> echoes,
      Set<String> info,
      @Nullable Function<Map<String, Value>, List<Command>> others) {
    public static final Variant PLAIN =
        new Variant(Expression.always(), Map.of(), List.of(), Set.of(), null);

    public Variant {
      indexes = Map.copyOf(indexes);
      echoes = List.copyOf(echoes);
      info = Set.copyOf(info);
    }

    public boolean isAlways() {
      return when instanceof Expression.Constant;
    }
  }

  /** EDDL's OPERATION. Only methods run a {@code COMMAND}. */
  public enum Operation {
    READ,
    WRITE,
    COMMAND
  }

  /** An entry of RESPONSE_CODES; {@code kind} is its keyword, such as {@code MISC_ERROR}. */
  public record ResponseCode(String kind, Label text) {}

  /**
   * Says that the reply is the whole of one attribute, as an EDS lays it out.
   *
   * <p>Blocks with the same target are rival layouts, of which one at most is in use: the first
   * that belongs to the device's configured connection, else the first that fits the length of the
   * reply. A block with no rival that does not fit gives uncertain values and is not written.
   *
   * <p>A variable in blocks with different targets is taken from the configured connection's, else
   * from the first.
   *
   * @param minBytes the shortest reply that fits
   * @param maxBytes the longest reply that fits
   * @param connections the keywords of the connections that use this layout
   * @param optionalBytes how many bytes at its start a device may leave out, such as the status
   *     that an adapter adds to a module's data
   */
  public record Block(
      int minBytes,
      int maxBytes,
      Access access,
      List<String> connections,
      Fit fit,
      int optionalBytes,
      Selection selection) {
    /** Which replies of a wrong length still give uncertain values. */
    public enum Fit {
      LOOSE,
      /** Those with only zeros after the end: anything else is the rest of a wider value. */
      PADDED,
      /** None. */
      EXACT
    }

    /** How far the layout can be relied on. */
    public enum Access {
      READ,
      /** Writable members are written by setting the attribute with just their bits changed. */
      READ_WRITE,
      /** The location is a guess: values are uncertain, Bad if the reply does not fit. */
      GUESSED
    }

    public Block {
      connections = List.copyOf(connections);
    }

    public Block(int minBytes, int maxBytes, Access access, List<String> connections) {
      this(minBytes, maxBytes, access, connections, Fit.LOOSE, 0, Selection.NONE);
    }

    public Block with(Fit other) {
      return new Block(minBytes, maxBytes, access, connections, other, optionalBytes, selection);
    }

    public Block with(Selection other) {
      return new Block(minBytes, maxBytes, access, connections, fit, optionalBytes, other);
    }

    /** Whether a reply is the block without its optional start. */
    public boolean fitsShortened(int replyBytes) {
      return !fits(replyBytes) && fits(replyBytes + optionalBytes);
    }

    public boolean fits(int replyBytes) {
      return replyBytes >= minBytes && replyBytes <= maxBytes;
    }
  }

  public Command {
    responseCodes = Map.copyOf(responseCodes);
  }

  public Command(
      String name,
      int transaction,
      Operation operation,
      Target target,
      Layout request,
      Layout reply,
      Map<Integer, Conditional<ResponseCode>> responseCodes,
      @Nullable Block block) {
    this(name, transaction, operation, target, request, reply, responseCodes, block, Variant.PLAIN);
  }

  public Command with(Map<Integer, Conditional<ResponseCode>> codes, Variant other) {
    return new Command(name, transaction, operation, target, request, reply, codes, block, other);
  }

  /** The variables that it reads, if it is a READ. */
  public List<String> gives() {
    return operation == Operation.READ ? kept(reply) : List.of();
  }

  /** The variables that it writes, if it is a WRITE. */
  public List<String> sets() {
    return operation == Operation.WRITE ? kept(request) : List.of();
  }

  private List<String> kept(Layout layout) {
    return layout.fields().stream()
        .map(Layout.Field::variable)
        .distinct()
        .filter(each -> !variant.info().contains(each))
        .toList();
  }

  /** Reads a block, such as an attribute that an EDS describes. */
  public static Command read(String name, Target target, Layout reply, Block block) {
    return new Command(name, 0, Operation.READ, target, Layout.EMPTY, reply, Map.of(), block);
  }

  /** Sets what a target reads, from the values of the request's variables alone. */
  public static Command write(String name, Target target, Layout request) {

    return new Command(
        name, 0, Operation.WRITE, target.forWriting(), request, Layout.EMPTY, Map.of(), null);
  }
}
