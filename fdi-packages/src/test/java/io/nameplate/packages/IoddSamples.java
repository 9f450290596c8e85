package io.nameplate.packages;

/** Small IODD texts of our own, for an invented sensor of vendor 1234, device 66. */
final class IoddSamples {
  static final String NAME = "Example-Probe-20260101-IODD1.1.xml";

  private IoddSamples() {}

  /** The variables are on line 6, and the other collections on line 7. */
  static String iodd(String variables, String... collections) {
    return """
        <?xml version="1.0" encoding="UTF-8"?>
        <IODevice xmlns="http://www.io-link.com/IODD/2010/10" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
        <DocumentInfo version='V1.2' releaseDate='2026-01-01'/><ProfileBody>
        <DeviceIdentity vendorId='1234' deviceId='66' vendorName='Müller'><VendorLogo name='logo.png'/><DeviceName textId='N'/>
        <DeviceVariantCollection><DeviceVariant productId='P1' deviceSymbol='pic.png'/></DeviceVariantCollection></DeviceIdentity>
        <DeviceFunction><VariableCollection>%s</VariableCollection>
        %s
        </DeviceFunction></ProfileBody><CommNetworkProfile iolinkRevision='V1.1'/>
        <ExternalTextCollection><PrimaryLanguage xml:lang='en'><Text id='N' value='Probe'/><Text id='A' value='Limit'/>
        <Text id='P' value='Password'/></PrimaryLanguage><Language xml:lang='de'><Text id='A' value='Grenze'/></Language>
        </ExternalTextCollection></IODevice>
        """
        .formatted(variables, String.join("", collections));
  }

  /** Its id is V and the index. */
  static String variable(int index, String attributes, String type) {
    return "<Variable id='V%d' index='%1$d' %s>%s<Name textId='A'/></Variable>"
        .formatted(
            index,
            attributes.contains("accessRights") ? attributes : attributes + " accessRights='rw'",
            type);
  }

  static String type(String word, String attributes, String... content) {
    return "<Datatype xsi:type='%s' %s>%s</Datatype>"
        .formatted(word, attributes, String.join("", content));
  }

  static String unsigned(int bits, String... content) {
    return type("UIntegerT", "bitLength='" + bits + "'", content);
  }

  static String item(int subindex, int offset, String type) {
    return "<RecordItem subindex='%d' bitOffset='%d'>%s</RecordItem>"
        .formatted(subindex, offset, type.replace("Datatype", "SimpleDatatype"));
  }

  /** The first is the specialist's parameter menu, and has the id M. */
  static String menus(String first, String... others) {
    return "<UserInterface><MenuCollection><Menu id='M'>%s</Menu>%s</MenuCollection><SpecialistRoleMenuSet><ParameterMenu menuId='M'/></SpecialistRoleMenuSet></UserInterface>"
        .formatted(first, String.join("", others));
  }

  /** Index 64 chooses °C or °F for the process value and for index 65, and has a third value. */
  static String thermometer() {
    String menu =
        "<Menu id='%s'><Name textId='A'/><VariableRef variableId='V65' %s/><RecordItemRef variableId='V_ProcessDataInput' subindex='1' %2$s/></Menu>";
    String reference = "<MenuRef menuId='%s'><Condition variableId='V64' value='%d'/></MenuRef>";
    return iodd(
        variable(
                64,
                "defaultValue='0'",
                unsigned(
                    8, "<SingleValue value='0'/><SingleValue value='1'/><SingleValue value='2'/>"))
            + variable(
                65,
                "dynamic='true'",
                type(
                    "IntegerT",
                    "bitLength='16'",
                    "<ValueRange lowerValue='-500' upperValue='1500'/>")),
        "<ProcessDataCollection><ProcessData id='D'><ProcessDataIn id='In' bitLength='16'>",
        type(
            "RecordT",
            "bitLength='16'",
            item(
                1,
                2,
                type(
                    "IntegerT",
                    "bitLength='14'",
                    "<ValueRange lowerValue='-500' upperValue='1500'/><SingleValue value='8184'/>")),
            item(2, 0, type("BooleanT", ""))),
        "</ProcessDataIn></ProcessData></ProcessDataCollection>",
        menus(
            reference.formatted("C", 0) + reference.formatted("F", 1),
            menu.formatted("C", "gradient='0.1' unitCode='1001'"),
            menu.formatted("F", "gradient='0.18' offset='32' unitCode='1002'")));
  }

  static LoadResult read(String text) {
    return Samples.loadResult(NAME, Samples.bytes(text));
  }
}
