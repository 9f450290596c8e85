package io.nameplate.packages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.cip.TypeMapping;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.cip.CompiledEds;
import io.nameplate.packages.cip.GeneratedEdd;
import io.nameplate.transport.Bytes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Holds the EDDL that is generated from an EDS, loaded without it, against the EDS. */
final class RoundTrip {
  private static final Pattern LEFT =
      Pattern.compile("(?m)^/\\* Left to the attached EDS are (.*):\\s+\\{([^}]*)}");

  private RoundTrip() {}

  /** Gives the parameters that had a value in both. Each one that the EDDL lacks must be named. */
  static List<String> check(Description eds, Random random) {
    List<String> warnings = new ArrayList<>();
    String text =
        GeneratedEdd.of(
            CompiledEds.read("a.eds", eds.attachments().get(0).content()), warnings::add);
    LoadResult loadResult = DescriptionFiles.read("a.edd", text.getBytes(UTF_8)).get(0);
    assertThat(loadResult.diagnostics()).as(eds.fileName()).isEmpty();
    DeviceDescription eddl = loadResult.descriptions().get(0).model();
    Parameters original = new Parameters(eds.model(), null);
    List<String> names = new ArrayList<>();
    for (Variable variable : eddl.parameters()) {
      Variable same = original.find(variable.name());
      assertThat(same).as(variable.name()).isNotNull();
      assertThat(variable.is(Variable.Trait.SECRET)).isEqualTo(same.is(Variable.Trait.SECRET));
      assertThat(
              !variable.is(Variable.Trait.WRITABLE)
                  || (same.is(Variable.Trait.WRITABLE)
                      && !same.is(Variable.Trait.OUTPUT)
                      && variable.ranges().equals(same.ranges())))
          .as("rights of %s in %s", variable.name(), eds.fileName())
          .isTrue();
      names.add(variable.name());
      if (variable.scaling() != null) {
        names.add(variable.name() + "/Scaled");
      }
    }
    Set<String> named = new HashSet<>(names);
    for (Matcher left = LEFT.matcher(text); left.find(); ) {
      String what = left.group(1);
      assertThat(warnings).anyMatch(each -> each.contains(what));
      named.addAll(List.of(left.group(2).split("[,\\s]+", -1)));
    }
    assertThat(eds.model().parameters())
        .as(eds.fileName())
        .allMatch(each -> named.contains(each.name()));
    FakeDevice first = new FakeDevice(eds.model());
    FakeDevice second = new FakeDevice(eddl);
    for (Command command : eds.model().commands()) {
      if (command.block() != null) {
        first.attributes.computeIfAbsent(Header.of(command).path(), path -> reply(command, random));
      }
    }
    second.attributes.putAll(first.attributes);
    List<Reading> wanted = first.readAll(names);
    List<Reading> got = second.readAll(names);
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).endsWith("/Scaled")
          && wanted.get(i).value() instanceof Value.Real real
          && Double.isFinite(real.value())) {
        assertThat(got.get(i).value().asDouble().orElseThrow())
            .isCloseTo(real.value(), within(Math.abs(real.value()) * 1e-12));
      } else if (!Objects.equals(got.get(i).value(), wanted.get(i).value())) {
        fail("%s %s: %s, not %s", eds.fileName(), names.get(i), got.get(i), wanted.get(i));
      }
    }
    return IntStream.range(0, names.size())
        .filter(i -> got.get(i).value() != null)
        .mapToObj(names::get)
        .filter(name -> !name.endsWith("/Scaled"))
        .toList();
  }

  /** Random bytes, with a short text in each string. */
  private static Bytes reply(Command command, Random random) {
    Layout layout = command.reply();
    if (layout.stretches().isEmpty()) {
      return Samples.random(
          random, Math.max(command.block().minBytes(), (layout.end().bit() + 7) / 8));
    }
    Message message = Message.blank(layout);
    for (Layout.Field field : layout.fields()) {
      if (field.element() != Layout.Field.WHOLE) {
        continue;
      }
      if (field.encoding() instanceof Encoding.Counted counted
          && counted.slotBytes() == 0
          && counted.type().isString()
          && field.at().bit() % 8 == 0) {
        message = message.with(List.of(field), new Value.Text("ab".substring(random.nextInt(3))));
      } else if (field.encoding() instanceof Encoding.Scalar scalar
          && TypeMapping.typeOf(scalar.type()).isInteger()
          && scalar.shift() == 0
          && message.covers(field)) {
        message =
            message.with(
                List.of(field), Value.of(random.nextLong(1L << Math.min(62, scalar.bits() - 1))));
      }
    }
    return message.data();
  }
}
