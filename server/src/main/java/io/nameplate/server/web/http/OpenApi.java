package io.nameplate.server.web.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.HandlerType;
import io.nameplate.edd.value.Status;
import java.lang.invoke.MethodType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The OpenAPI 3.1 document, made from the routes and their records so that it cannot fall behind.
 */
public final class OpenApi {
  private static final Pattern PATH_PARAMETER = Pattern.compile("\\{(\\w+)}");

  private final ObjectNode document = object().put("openapi", "3.1.0");
  private final ObjectNode schemas = document.withObject("/components/schemas");

  public static void addTo(Api api) {
    api.add(
        HandlerType.GET,
        "/openapi.json",
        "This document",
        null,
        JsonNode.class,
        http -> new OpenApi().describe(api.routes(), api.alternatives()));
  }

  private ObjectNode describe(List<Api.Route> routes, Map<String, List<Class<?>>> alternatives) {
    document.putObject("info").put("title", "Nameplate").put("version", "1");
    document.putArray("servers").addObject().put("url", Api.BASE);
    document.putArray("security").addObject().putArray("token");
    document
        .withObject("/components/securitySchemes/token")
        .put("type", "http")
        .put("scheme", "bearer");
    for (Api.Route route : routes) {
      describe(
          route,
          document
              .withObjectProperty("paths")
              .withObjectProperty(route.path())
              .putObject(route.method().name().toLowerCase(Locale.ROOT)));
    }
    alternatives.forEach(
        (path, results) -> {
          ArrayNode anyOf =
              document
                  .withObjectProperty("paths")
                  .withObjectProperty(path)
                  .withObject("/get/responses")
                  .withObjectProperty("200")
                  .withObjectProperty("content")
                  .withObjectProperty("application/json")
                  .putObject("schema")
                  .putArray("anyOf");
          results.forEach(each -> anyOf.add(schema(each)));
        });
    return document;
  }

  private void describe(Api.Route route, ObjectNode operation) {
    operation.put("summary", route.summary());
    ArrayNode parameters = operation.putArray("parameters");
    PATH_PARAMETER
        .matcher(route.path())
        .results()
        .forEach(name -> parameter(parameters, name.group(1), "path").put("required", true));
    route.query().forEach(name -> parameter(parameters, name, "query"));
    if (route.body() != null) {
      content(operation.putObject("requestBody").put("required", true), route.body());
    }
    ObjectNode responses = operation.putObject("responses");
    if (route.result() == Status.class) {
      responses.putObject("204").put("description", "Done");
    } else {
      content(responses.putObject("200").put("description", "Done"), route.result());
    }
    content(
        responses.putObject("default").put("description", "Refused or failed"),
        Problem.Details.class);
  }

  /** A name that ends in {@code *} may be repeated. */
  private ObjectNode parameter(ArrayNode parameters, String name, String place) {
    return parameters
        .addObject()
        .put("name", name.replace("*", ""))
        .put("in", place)
        .set("schema", schema(name.endsWith("*") ? String[].class : String.class));
  }

  private void content(ObjectNode owner, Class<?> type) {
    ObjectNode content = owner.putObject("content");
    if (type == EventStreams.class) {
      content.putObject("text/event-stream");
    } else if (type == byte[].class || type == FileReply.class) {
      content.putObject(type == byte[].class ? "application/octet-stream" : "*/*");
    } else if (type == org.w3c.dom.Document.class) {
      content.putObject("application/xml");
    } else {
      content
          .putObject(type == Problem.Details.class ? Problem.MEDIA_TYPE : "application/json")
          .set("schema", schema(type));
    }
  }

  private ObjectNode schema(Type type) {
    if (type instanceof ParameterizedType container) {
      Type[] arguments = container.getActualTypeArguments();
      return container.getRawType() == Map.class
          ? typed("object").set("additionalProperties", schema(arguments[1]))
          : typed("array").set("items", schema(arguments[0]));
    }
    Class<?> plain = MethodType.methodType((Class<?>) type).wrap().returnType();
    if (plain.isArray()) {
      return typed("array").set("items", schema(plain.getComponentType()));
    }
    if (plain.isRecord()) {
      return object().put("$ref", "#/components/schemas/" + define(plain));
    }
    if (plain.isEnum()) {
      ObjectNode schema = typed("string");
      Arrays.stream(plain.getEnumConstants())
          .forEach(each -> schema.withArrayProperty("enum").add(((Enum<?>) each).name()));
      return schema;
    }
    return switch (plain.getSimpleName()) {
      case "String" -> typed("string");
      case "Instant" -> typed("string").put("format", "date-time");
      case "Boolean" -> typed("boolean");
      case "Integer", "Long" -> typed("integer");
      case "Double" -> typed("number");
      default -> object();
    };
  }

  private String define(Class<?> record) {
    String name = record.getName().replaceAll(".*\\.|Routes|View|\\$", "");
    if (!schemas.has(name)) {
      ObjectNode schema = schemas.putObject(name).put("type", "object");
      for (RecordComponent component : record.getRecordComponents()) {
        ObjectNode property = schema(component.getGenericType());
        if (Json.isOptional(component)) {
          property = object().set("anyOf", document.arrayNode().add(property).add(typed("null")));
        } else {
          schema.withArrayProperty("required").add(component.getName());
        }
        schema.withObjectProperty("properties").set(component.getName(), property);
      }
    }
    return name;
  }

  private static ObjectNode typed(String type) {
    return object().put("type", type);
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }
}
