package io.nameplate.benchmarks;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/** The file of a PROFINET station with eight like modules, each with inputs and one record. */
final class SyntheticStation {
  static final int MODULES = 8;
  static final int INPUTS = 16;
  static final int FIELDS = 100;

  private SyntheticStation() {}

  static String gsdml() {
    return """
        <ISO15745Profile xmlns="http://www.profibus.com/GSDML/2003/11/DeviceProfile"><ProfileBody>
        <DeviceIdentity VendorID="0xFFF0" DeviceID="0x0001"/><ApplicationProcess>
        <DeviceAccessPointList><DeviceAccessPointItem ID="Head" ModuleIdentNumber="0x1" FixedInSlots="0">
          <ModuleInfo><Name TextId="T"/></ModuleInfo>
          <UseableModules><ModuleItemRef ModuleItemTarget="M" FixedInSlots="1..%s"/></UseableModules>
          <VirtualSubmoduleList><VirtualSubmoduleItem ID="H" SubmoduleIdentNumber="0x1"/></VirtualSubmoduleList>
          <SystemDefinedSubmoduleList><InterfaceSubmoduleItem SubmoduleIdentNumber="0x2"/></SystemDefinedSubmoduleList>
        </DeviceAccessPointItem></DeviceAccessPointList>
        <ModuleList><ModuleItem ID="M" ModuleIdentNumber="0x2"><ModuleInfo><Name TextId="T"/></ModuleInfo>
          <VirtualSubmoduleList><VirtualSubmoduleItem ID="S" SubmoduleIdentNumber="0x1">
            <IOData><Input>%s</Input></IOData>
            <RecordDataList><ParameterRecordDataItem Index="1" Length="%s">%s</ParameterRecordDataItem></RecordDataList>
          </VirtualSubmoduleItem></VirtualSubmoduleList>
        </ModuleItem></ModuleList>
        <ExternalTextList><PrimaryLanguage><Text TextId="T" Value="Synthetic"/></PrimaryLanguage></ExternalTextList>
        </ApplicationProcess></ProfileBody></ISO15745Profile>
        """
        .formatted(
            MODULES,
            "<DataItem DataType='Float64' TextId='T'/>".repeat(INPUTS),
            FIELDS,
            IntStream.range(0, FIELDS)
                .mapToObj(
                    "<Ref DataType='Unsigned8' ByteOffset='%s' DefaultValue='1' TextId='T'/>"
                        ::formatted)
                .collect(joining()));
  }

  /** Those of the first module of the first station. */
  static List<ReadValueId> fields() {
    return IntStream.range(0, FIELDS)
        .mapToObj(field -> BenchmarkClient.online("D0.1", "Record1_1_" + field + "_0"))
        .toList();
  }

  static List<ReadValueId> inputs(int stations) {
    return IntStream.range(0, stations * MODULES)
        .boxed()
        .flatMap(
            module ->
                IntStream.range(0, INPUTS)
                    .mapToObj(
                        input ->
                            BenchmarkClient.online(
                                "D" + module / MODULES + "." + (1 + module % MODULES),
                                "Input1_" + Double.BYTES * input)))
        .toList();
  }
}
