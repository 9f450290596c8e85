package io.nameplate.server.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import io.nameplate.edd.model.Variable;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.Units;
import io.nameplate.server.config.MqttSettings;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.convert.Variants;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;

/** What the metadata says of one field: the FieldMetaData of OPC 10000-14, 6.2.3.2.4. */
record FieldDescription(
    String name,
    LocalizedText description,
    OpcUaDataType builtin,
    String dataType,
    int valueRank,
    String unit) {
  private static final String DI = "nsu=" + Model.DI.uri() + ";";
  private static final List<String> HEALTH_STATES =
      List.of("NORMAL", "FAILURE", "CHECK_FUNCTION", "OFF_SPEC", "MAINTENANCE_REQUIRED");

  static final FieldDescription HEALTH =
      new FieldDescription(
          MqttSettings.HEALTH_FIELD,
          LocalizedText.english("The state by NAMUR NE 107"),
          OpcUaDataType.Int32,
          DI + "i=6244",
          ValueRanks.Scalar,
          "");

  static FieldDescription of(String name, FieldValue value) {
    Variable variable = value.variable();
    if (variable == null || variable.is(Variable.Trait.STRUCTURE)) {
      return new FieldDescription(
          name, LocalizedText.NULL_VALUE, OpcUaDataType.Variant, "i=24", ValueRanks.Any, "");
    }
    return new FieldDescription(
        name,
        Languages.DEFAULT.text(variable.label().isEmpty() ? variable.help() : variable.label()),
        Variants.builtin(variable.type()),
        "i=" + Variants.dataType(variable.type()).getIdentifier(),
        variable.isArray() ? ValueRanks.OneDimension : ValueRanks.Scalar,
        value.unit().strip());
  }

  /** The members of a DataSetMetaDataType that define the type of {@link #HEALTH}. */
  static void writeTypes(JsonGenerator json) throws IOException {
    json.writeArrayFieldStart("Namespaces");
    json.writeString(Model.DI.uri());
    json.writeEndArray();
    json.writeArrayFieldStart("EnumDataTypes");
    json.writeStartObject();
    json.writeStringField("DataTypeId", HEALTH.dataType);
    json.writeStringField("Name", DI + "DeviceHealthEnumeration");
    json.writeObjectFieldStart("EnumDefinition");
    json.writeArrayFieldStart("Fields");
    for (int value = 0; value < HEALTH_STATES.size(); value++) {
      json.writeStartObject();
      json.writeStringField("Value", Integer.toString(value));
      json.writeStringField("Name", HEALTH_STATES.get(value));
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
    json.writeNumberField("BuiltInType", HEALTH.builtin.getTypeId());
    json.writeEndObject();
    json.writeEndArray();
  }

  void writeTo(JsonGenerator json, String device) throws IOException {
    json.writeStartObject();
    json.writeStringField("Name", name);
    UaJson.text(json, "Description", description);
    json.writeNumberField("BuiltInType", builtin.getTypeId());
    json.writeStringField("DataType", dataType);
    json.writeNumberField("ValueRank", valueRank);
    // From the names, so that it outlasts a restart and is alike in a pair.
    json.writeStringField(
        "DataSetFieldId", UUID.nameUUIDFromBytes((device + "/" + name).getBytes(UTF_8)).toString());
    if (!unit.isEmpty()) {
      writeUnit(json, Units.of(unit));
    }
    json.writeEndObject();
  }

  private static void writeUnit(JsonGenerator json, EUInformation unit) throws IOException {
    json.writeArrayFieldStart("Properties");
    json.writeStartObject();
    json.writeStringField("Key", "EngineeringUnits");
    json.writeObjectFieldStart("Value");
    json.writeNumberField("UaType", OpcUaDataType.ExtensionObject.getTypeId());
    json.writeObjectFieldStart("Value");
    json.writeStringField("UaTypeId", "i=" + NodeIds.EUInformation.getIdentifier());
    json.writeStringField("NamespaceUri", unit.getNamespaceUri());
    json.writeNumberField("UnitId", unit.getUnitId());
    UaJson.text(json, "DisplayName", unit.getDisplayName());
    UaJson.text(json, "Description", unit.getDescription());
    json.writeEndObject();
    json.writeEndObject();
    json.writeEndObject();
    json.writeEndArray();
  }
}
