package io.nameplate.packages;

import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.transport.profinet.SlotContent;
import io.nameplate.transport.profinet.Submodule;
import java.util.List;

/** Small GSDML texts of our own, for an invented station of vendor 1234, device 66. */
final class GsdmlSamples {
  static final String NAME = "GSDML-V2.35-Example-Station-20260101.xml";

  private GsdmlSamples() {}

  /** The modules are on line 6, and the other lists on line 7. */
  static String gsdml(String modules, String... lists) {
    return """
   <?xml version="1.0" encoding="UTF-8"?>
   <ISO15745Profile xmlns="http://www.profibus.com/GSDML/2003/11/DeviceProfile"><ProfileBody>
   <DeviceIdentity VendorID='0x04D2' DeviceID='0x0042'><VendorName Value='Müller'/></DeviceIdentity>
   <ApplicationProcess><DeviceAccessPointList><DeviceAccessPointItem ID='H' ModuleIdentNumber='0x1' FixedInSlots='0'>
   <ModuleInfo><Name TextId='Head'/></ModuleInfo></DeviceAccessPointItem></DeviceAccessPointList>
   <ModuleList>%s</ModuleList>
   %s
   <ExternalTextList><PrimaryLanguage><Text TextId='Head' Value='Station'/><Text TextId='A' Value='Filter'/>
   <Text TextId='B' Value='Limit'/><Text TextId='S' Value='Status'/><Text TextId='D' Value='Port {1:d}, code {3:04x}'/>
   </PrimaryLanguage><Language xml:lang='de'><Text TextId='B' Value='Grenze'/></Language></ExternalTextList>
   </ApplicationProcess></ProfileBody></ISO15745Profile>
   """
        .formatted(modules, String.join("", lists));
  }

  /** Of ident 0x10, with one submodule. */
  static String module(String id, String attributes, String content) {
    return "<ModuleItem ID='%s' ModuleIdentNumber='0x10'><VirtualSubmoduleList><VirtualSubmoduleItem ID='%1$s1' SubmoduleIdentNumber='0x1' %s>%s</VirtualSubmoduleItem></VirtualSubmoduleList></ModuleItem>"
        .formatted(id, attributes, content);
  }

  static String module(String content) {
    return module("M", "", content);
  }

  static String record(int length, String... content) {
    return "<RecordDataList><ParameterRecordDataItem Index='128' Length='%d'>%s</ParameterRecordDataItem></RecordDataList>"
        .formatted(length, String.join("", content));
  }

  static String ref(String type, int offset, String attributes) {
    return "<Ref DataType='%s' ByteOffset='%d' TextId='B' %s/>".formatted(type, offset, attributes);
  }

  static String inputs(String... items) {
    return "<IOData><Input>" + String.join("", items) + "</Input></IOData>";
  }

  static String item(String type, String text) {
    return "<DataItem DataType='%s' TextId='%s'/>".formatted(type, text);
  }

  static LoadResult read(String text) {
    return Samples.loadResult(NAME, Samples.bytes(text));
  }

  static Gsdml parsed(String text) {
    return Gsdml.of(Samples.only(read(text))).orElseThrow();
  }

  /** The module 0x10 in slot 1. */
  static Description slot(String text) {
    return describe(Samples.only(read(text)), 1, new Submodule(0, 1, 0x10, 1, 1));
  }

  static Description describe(Description file, int slot, Submodule... plugged) {
    return Gsdml.of(file)
        .orElseThrow()
        .describe(
            file,
            new SlotContent(slot, SlotContent.belongingTo(slot, List.of(plugged)), null, 0),
            1,
            List.of());
  }
}
