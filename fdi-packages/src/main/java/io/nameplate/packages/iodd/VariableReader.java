package io.nameplate.packages.iodd;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.model.Expression;
import io.nameplate.edd.value.DataType;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import io.nameplate.packages.input.XmlTexts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a file's variables and process data, and finds them by the ids of references. */
final class VariableReader {
  private static final int MAX_PARAMETERS = 20_000;

  /** Elements and allowed values, with the types that several variables share written out. */
  private static final int MAX_PARTS = 1_000_000;

  private static final int MAX_ID = 255;
  private static final int PAGE_BYTES = 16;
  private static final int MAX_LAYOUTS = 512;

  private final XmlFile file;
  private final XmlTexts texts;
  private final DatatypeReader types;
  private final List<IoddField> fields = new ArrayList<>();
  private final Map<String, List<IoddField>> byId = new HashMap<>();
  private final Map<Integer, List<IoddField>> byIndex = new HashMap<>();
  private final Map<String, Expression> validity = new HashMap<>();
  private final Set<String> names = new HashSet<>();
  private long parts;

  VariableReader(XmlFile file, XmlTexts texts, XmlElement function) {
    this.file = file;
    this.texts = texts;
    types = new DatatypeReader(file, texts, function.first("DatatypeCollection"));
    List<XmlElement> declared = function.first("VariableCollection").children();
    boolean hasOverlay = declared.stream().anyMatch(VariableReader::isOverlay);
    texts.each(
        declared.stream().filter(each -> !isReplaced(each, hasOverlay)).toList(),
        each -> add(each.name().equals("StdVariableRef") ? standard(each) : variable(each)));
    List<XmlElement> layouts = function.all("ProcessDataCollection", "ProcessData");
    if (layouts.size() > MAX_LAYOUTS) {
      throw file.refuse(
          function, "it has more than the limit of " + MAX_LAYOUTS + " layouts of process data");
    }
    texts.each(layouts, layout -> processData(layout, layouts.size() > 1));
  }

  List<IoddField> fields() {
    return fields;
  }

  boolean declares(int index) {
    return byIndex.containsKey(index);
  }

  /** The condition of a layout of the process data, if it has one. */
  @Nullable Expression validityOf(IoddField field) {
    return validity.get(field.name());
  }

  /** What an id names: all of it, or the item of the reference's {@code subindex}. */
  List<IoddField> named(String id, XmlElement reference) {
    int subindex = XmlTexts.number(reference, "subindex", 255, 0);
    return StandardIndices.processData(id.strip())
        .map(index -> byIndex.getOrDefault(index, List.of()))
        .orElseGet(() -> byId.getOrDefault(id.strip(), List.of()))
        .stream()
        .filter(each -> subindex == 0 || each.item().subindex() == subindex)
        .toList();
  }

  /** Throws {@link IllegalArgumentException} unless the device can be asked whether it holds. */
  Expression condition(XmlElement condition) {
    String id = condition.text("variableId");
    List<IoddField> found = named(id, condition);
    if (found.size() != 1
        || found.get(0).isSecret()
        || !(found.get(0).item().type() instanceof IoddType.Simple type)
        || !(type.served().isInteger() || type.kind() == DataType.Kind.BOOLEAN)) {
      throw new IllegalArgumentException(
          "its Condition names " + XmlTexts.shortened(id) + ", which is no readable number");
    }
    return new Expression.Binary(
        "==",
        new Expression.Reference(found.get(0).name()),
        new Expression.Constant(requireNonNull(IoddValues.limit(type.kind(), condition, "value"))));
  }

  private static boolean isOverlay(XmlElement element) {
    return element.name().equals("DirectParameterOverlay")
        || element.name().equals("StdDirectParameterRef");
  }

  /** Whether the file says more of the same index elsewhere. */
  private static boolean isReplaced(XmlElement element, boolean hasOverlay) {
    String id = element.text("id").strip();
    return element.name().equals("StdVariableRef")
        && (StandardIndices.processData(id).isPresent()
            || (hasOverlay && id.equals("V_DirectParameters_2")));
  }

  private IoddVariable standard(XmlElement reference) {
    String id = reference.text("id").strip();
    IoddVariable standard =
        StandardIndices.variable(id)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "there is no standard variable " + XmlTexts.shortened(id)));
    return standard.declared(types.restricted(standard.type(), reference), reference);
  }

  private IoddVariable variable(XmlElement element) {
    int index = isOverlay(element) ? 1 : (int) XmlTexts.number(element, "index", 0xFFFF);
    IoddType type = types.typeOf(element);
    if (index == IoddVariable.INPUTS || index == IoddVariable.OUTPUTS) {
      throw new IllegalArgumentException("index " + index + " is that of the process data");
    }
    return of(
        element,
        index,
        type,
        isOverlay(element) ? PAGE_BYTES : type.bytes(),
        AccessRights.of(element, "accessRights"));
  }

  private boolean processData(XmlElement layout, boolean hasRivals) {
    XmlElement given = layout.first("Condition");
    if (hasRivals && !given.isPresent()) {
      throw new IllegalArgumentException("it is one of several, and has no Condition");
    }
    Expression condition = given.isPresent() ? condition(given) : null;
    for (int index : List.of(IoddVariable.INPUTS, IoddVariable.OUTPUTS)) {
      texts.each(
          layout.all(index == IoddVariable.INPUTS ? "ProcessDataIn" : "ProcessDataOut"),
          data -> {
            int bytes = (DatatypeReader.positive(data, "bitLength", 256) + 7) / 8;
            List<IoddField> added =
                add(of(data, index, types.typeOf(data), bytes, AccessRights.READ));
            if (condition != null) {
              added.forEach(field -> validity.put(field.name(), condition));
            }
            return added;
          });
    }
    return true;
  }

  private IoddVariable of(
      XmlElement element, int index, IoddType type, int bytes, AccessRights access) {
    String id = element.text("id").strip();
    if (id.isEmpty() || id.length() > MAX_ID) {
      throw new IllegalArgumentException("its id must have 1 to " + MAX_ID + " characters");
    }
    if (type.bits() > 8 * bytes
        || (type instanceof IoddType.Simple simple
            && simple.isBytes()
            && type.bits() < 8 * bytes)) {
      throw new IllegalArgumentException(
          "its type does not have its length of " + bytes + " bytes");
    }
    return new IoddVariable(
        id,
        index,
        type,
        bytes,
        access,
        element.flag("dynamic", false),
        texts.of(element.first("Name")),
        texts.of(element.first("Description")),
        element);
  }

  private List<IoddField> add(IoddVariable variable) {
    if (!variable.isProcessData() && declares(variable.index())) {
      throw new IllegalArgumentException("index " + variable.index() + " is taken");
    }
    String name = IoddField.identifier(variable.id());
    if (!names.add(name)) {
      name += "_" + variable.index();
      if (!names.add(name)) {
        throw new IllegalArgumentException("the name " + XmlTexts.shortened(name) + " is taken");
      }
    }
    List<IoddField> added = IoddField.of(name, variable);
    for (IoddField field : added) {
      AllowedValues allowed = field.element().allowed();
      parts +=
          (field.item().type() instanceof IoddType.ArrayOf array ? array.count() : 1) * 2L
              + (allowed.singles().size() + 1L) * (allowed.ranges().size() + 1);
    }
    fields.addAll(added);
    if (fields.size() > MAX_PARAMETERS || parts > MAX_PARTS) {
      throw file.refuse(
          variable.source(),
          "it has more than the limit of "
              + (parts > MAX_PARTS
                  ? MAX_PARTS + " elements and allowed values"
                  : MAX_PARAMETERS + " parameters"));
    }
    byId.putIfAbsent(variable.id(), added);
    byIndex.computeIfAbsent(variable.index(), key -> new ArrayList<>()).addAll(added);
    return added;
  }
}
