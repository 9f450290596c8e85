package io.nameplate.server.architecture;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.HostException;
import io.nameplate.host.LinkState;
import io.nameplate.host.Watch;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds japicmp's list in host/pom.xml to the table "What stays stable" in docs/embedding.md. */
class StableApiTest {
  /** The types that the table promises whole, by the words in which it does so. */
  private static final Map<String, List<Class<?>>> WHOLE =
      Map.of(
          "| All |", List.of(Assignment.class),
          "Its records", List.of(Value.class.getPermittedSubclasses()),
          "the states", List.of(LinkState.class),
          "`code`", List.of(Status.Code.class),
          "`Sink`", List.of(Watch.Sink.class),
          "Its message", List.of(HostException.class));

  /** Names in the table that are types, not members. */
  private static final List<String> TYPES = List.of("Sink", "Bytes", "Octets");

  @Test
  void japicmpComparesExactlyTheDocumentedMembers() throws Exception {
    List<String> documented = new ArrayList<>();
    for (String row : rows()) {
      documented.addAll(membersIn(row));
    }
    assertThat(found("<include>(.*)</include>", Files.readString(Path.of("../host/pom.xml"))))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(documented);
  }

  private static List<String> rows() throws IOException {
    return Files.readAllLines(Path.of("../docs/embedding.md")).stream()
        .dropWhile(line -> !line.equals("## What stays stable"))
        .skip(1)
        .takeWhile(line -> !line.startsWith("## "))
        .filter(line -> line.startsWith("| `"))
        .toList();
  }

  private static List<String> membersIn(String row) throws ClassNotFoundException {
    String[] cells = row.split("\\|", -1);
    Class<?> type = Class.forName(found("`(.*?)`", cells[1]).get(0));
    List<String> members = new ArrayList<>();
    for (String name : found("`(.*?)`", cells[2])) {
      if (name.equals("Bytes")) {
        type = Bytes.class;
      } else if (!TYPES.contains(name)) {
        List<String> named = named(type, name).toList();
        assertThat(named).as("public members %s of %s", name, type).isNotEmpty();
        members.addAll(named);
      }
    }
    WHOLE.forEach(
        (words, types) -> {
          if (row.contains(words)) {
            types.stream().flatMap(StableApiTest::whole).forEach(members::add);
          }
        });
    return members;
  }

  private static Stream<String> named(Class<?> type, String name) {
    return Stream.concat(
        Stream.of(type.getMethods())
            .filter(method -> method.getName().equals(name))
            .map(method -> signature(name, method)),
        Stream.of(type.getFields())
            .filter(field -> field.getName().equals(name))
            .map(field -> type.getName() + "#" + name));
  }

  private static Stream<String> whole(Class<?> type) {
    if (type.isRecord()) {
      String name = type.getName().substring(type.getPackageName().length() + 1);
      return Stream.concat(
          Stream.of(type.getConstructors()).map(each -> signature(name, each)),
          Stream.of(type.getRecordComponents())
              .map(RecordComponent::getAccessor)
              .map(each -> signature(each.getName(), each)));
    }
    if (type.isInterface()) {
      return Stream.of(type.getMethods()).map(each -> signature(each.getName(), each));
    }
    // To japicmp, * is every field, and a bare name is the type without its members.
    return Stream.of(type.getName() + (type.isEnum() ? "#*" : ""));
  }

  private static String signature(String name, Executable member) {
    return Stream.of(member.getParameterTypes())
        .map(Class::getTypeName)
        .collect(joining(",", member.getDeclaringClass().getName() + "#" + name + "(", ")"));
  }

  private static List<String> found(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(each -> each.group(1)).toList();
  }
}
