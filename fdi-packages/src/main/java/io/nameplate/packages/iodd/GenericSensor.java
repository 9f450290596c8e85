package io.nameplate.packages.iodd;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.packages.Description;
import io.nameplate.packages.fdix.Signature;
import io.nameplate.transport.iolink.Isdu;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The description of an IO-Link device that no file describes. */
final class GenericSensor {
  /** Of the standard variables, those of both versions that are worth a look, and the status. */
  private static final Set<Integer> INDICES =
      Set.of(0, 16, 17, 18, 19, 20, 21, 22, 23, 24, 32, 36, 37);

  private static final int MAX_PROCESS_BYTES = 32;

  private GenericSensor() {}

  static Description describe() {
    List<IoddField> fields =
        StandardIndices.ALL.stream()
            .filter(
                each ->
                    INDICES.contains(each.index())
                        && !each.id().equals("V_ApplicationSpecificName"))
            .flatMap(each -> IoddField.of(each.id(), each).stream())
            .toList();
    List<Variable> variables =
        new ArrayList<>(fields.stream().map(each -> IoddCompiler.variable(each).build()).toList());
    List<Command> commands = new ArrayList<>(IsduCommands.of(fields, Map.of()));
    String inputs = "V_ProcessDataInput";
    variables.add(
        Variable.builder(inputs, DataType.of(DataType.Kind.OCTET))
            .label(Label.of("Process data"))
            .trait(Variable.Trait.DYNAMIC, true)
            .build());
    commands.add(
        Command.read(
            "readInputs",
            new Isdu(IoddVariable.INPUTS, 0, false, Isdu.Form.EXACT, MAX_PROCESS_BYTES),
            new Layout.Builder().append(inputs, Layout.Field.WHOLE, new Encoding.Raw(null)).build(),
            new Command.Block(1, MAX_PROCESS_BYTES, Command.Block.Access.READ, List.of())
                .with(Command.Block.Fit.EXACT)));
    Function<Boolean, List<String>> names =
        dynamic ->
            variables.stream()
                .filter(each -> each.is(Variable.Trait.DYNAMIC) == dynamic)
                .map(Variable::name)
                .toList();
    List<Group> groups =
        List.of(
            new Group(
                "M_Identification",
                Label.of("Identification"),
                Label.NONE,
                names.apply(false),
                List.of()),
            new Group(
                "M_Observation",
                Label.of("Observation"),
                Label.NONE,
                names.apply(true),
                List.of()));
    return new Description(
        "Generic-" + Isdu.PROTOCOL,
        Description.Kind.GENERIC,
        "generic",
        new Description.Product(Isdu.PROTOCOL, 0, null, 0, 0, 0, "", "IO-Link device", false),
        Set.of(),
        List.of(1),
        new DeviceDescription(variables, commands, groups, Map.of()),
        List.of(),
        Signature.NONE,
        new Iodd(StandardEvents.ALL, true, true, IoddCompiler.places(fields)));
  }
}
