package io.nameplate.server.web.http;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The API's records to and from JSON. A component that is not {@link Nullable} is required. */
public final class Json {
  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .addModule(new SimpleModule().addSerializer(Instant.class, ToStringSerializer.instance))
          .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
          .enable(
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
              DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS,
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .build();

  private Json() {}

  public static byte[] bytes(Object value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** The messages quote no value, since it may be a password. */
  static <T> T read(byte[] body, Class<T> type) {
    try {
      JsonNode tree = MAPPER.readTree(body);
      requireKeys(tree, type, "the body");
      return MAPPER.treeToValue(tree, type);
    } catch (UnrecognizedPropertyException unknown) {
      throw new Problem(
          400,
          "'" + unknown.getPropertyName() + "' is not one of " + unknown.getKnownPropertyIds());
    } catch (JsonMappingException wrong) {
      String path =
          wrong.getPath().stream()
              .map(JsonMappingException.Reference::getFieldName)
              .filter(Objects::nonNull)
              .collect(joining("."));
      throw new Problem(
          400,
          path.isEmpty()
              ? "the body is not one JSON object"
              : "'" + path + "' has a value that it cannot take");
    } catch (IOException wrong) {
      throw new Problem(400, "the body is not valid JSON");
    }
  }

  static boolean isOptional(RecordComponent component) {
    return component.getAnnotatedType().isAnnotationPresent(Nullable.class);
  }

  private static void requireKeys(
      @Nullable JsonNode node, java.lang.reflect.Type type, String name) {
    if (node == null || node.isNull() || node.isMissingNode()) {
      throw new Problem(400, name + " is missing");
    }
    if (type instanceof ParameterizedType container) {
      java.lang.reflect.Type[] arguments = container.getActualTypeArguments();
      node.forEach(
          element ->
              requireKeys(element, arguments[arguments.length - 1], "an element of " + name));
    } else if (type instanceof Class<?> record && record.isRecord()) {
      for (RecordComponent component : record.getRecordComponents()) {
        if (node.hasNonNull(component.getName()) || !isOptional(component)) {
          requireKeys(
              node.get(component.getName()),
              component.getGenericType(),
              "'" + component.getName() + "'");
        }
      }
    }
  }
}
