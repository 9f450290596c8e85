package io.nameplate.server.enip.fdt;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.fdt.Channel;
import io.nameplate.packages.fdt.FdtView;
import io.nameplate.server.fdt.ElementWriter;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipService;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What assemblies hold: the definitions in a {@code CIPNode}, and the channels of clause 11. */
final class MemberElements {
  private MemberElements() {}

  static void definition(ElementWriter parent, FdtView.Definition definition) {
    Variable variable = definition.variable();
    Value usual = variable.is(Variable.Trait.SECRET) ? null : variable.defaultValue();
    ElementWriter tag =
        parent.add(
            "AssemblyMemberDefinition",
            "fdt:id",
            definition.id(),
            "fdt:tag",
            variable.label().text(),
            "fdt:descriptor",
            variable.help().isEmpty() ? null : variable.help().text(),
            "cip:dataType",
            dataType(variable),
            "defaultValue",
            text(variable, usual));
    Optional.ofNullable(variable.scaling()).ifPresent(scaling -> scaling(tag, scaling));
    Optional.ofNullable(definition.link())
        .ifPresent(link -> CipElements.objectAddress(tag, link.path()));
    Enumeration names = variable.enumeration();
    if (names != null) {
      boolean bits = names.kind() == Enumeration.Kind.BITS;
      ElementWriter entries = tag.add(bits ? "fdt:BitEnumeratorEntries" : "fdt:EnumeratorEntries");
      names
          .entries()
          .forEach(
              entry ->
                  entries.add(
                      "fdt:EnumeratorEntry", "index", entry.value(), "name", entry.label().text()));
    }
    if (!variable.unit().isEmpty()) {
      tag.add("fdt:Unit", "name", variable.unit());
    }
    if (!variable.ranges().isEmpty() && variable.type().kind() != DataType.Kind.ASCII) {
      ElementWriter ranges = tag.add("fdt:Ranges");
      variable
          .ranges()
          .forEach(
              range ->
                  ranges.add(
                      "fdt:Range",
                      "lower",
                      text(variable, range.min()),
                      "upper",
                      text(variable, range.max())));
    }
  }

  static void channel(ElementWriter parent, Channel channel) {
    List<Channel.Member> placed =
        channel.members().stream()
            .filter(each -> each.position() != null && each.size() != null)
            .toList();
    ElementWriter tag =
        parent.add(
            "FDTChannel",
            "fdt:tag",
            channel.name(),
            "fdt:id",
            channel.id(),
            "protectedByChannelAssignment",
            false,
            "fdt:dataType",
            placed.isEmpty() ? "binary" : "structured",
            "assemblySize",
            channel.size().usual(),
            "fdt:signalType",
            channel.use() == Channel.Use.OUTPUT || channel.use() == Channel.Use.CONFIGURATION
                ? "output"
                : "input",
            "helpMessage",
            channel.certain()
                ? null
                : "The EDS leaves this assembly's address or layout in doubt.");
    tag.add(
        "fdt:SemanticInformation",
        "applicationDomain",
        "FDT_CIP",
        "semanticId",
        channel.semanticId());
    ElementWriter services = tag.add("ServiceSet");
    services.add(
        "cip:Service",
        "serviceCode",
        CipService.GET_ATTRIBUTE_SINGLE,
        "serviceName",
        "Get_Attribute_Single");
    if (channel.writable()) {
      services.add(
          "cip:Service",
          "serviceCode",
          CipService.SET_ATTRIBUTE_SINGLE,
          "serviceName",
          "Set_Attribute_Single");
    }
    CipElements.objectAddress(tag, CipPath.parse(channel.path()));
    if (!placed.isEmpty()) {
      ElementWriter members = tag.add("AssemblyMembers");
      placed.forEach(member -> member(members, member));
    }
  }

  private static void member(ElementWriter parent, Channel.Member member) {
    int position = requireNonNull(member.position());
    int size = requireNonNull(member.size());
    Long constant = member.constant();
    if (constant == null) {
      parent
          .add("AssemblyMember", "memberPosition", position, "memberSize", size)
          .add("AssemblyMemberReference", "fdt:idref", member.definition());
      return;
    }
    // A constValue has 32 bits.
    for (int bit = 0; bit < size; bit += Integer.SIZE) {
      int bits = Math.min(size - bit, Integer.SIZE);
      parent
          .add("AssemblyMember", "memberPosition", position + bit, "memberSize", bits)
          .add("cip:Constant", "constValue", (constant >>> bit) & ((1L << bits) - 1));
    }
  }

  /** The schema has room only for whole constants of 16 bits. */
  private static void scaling(ElementWriter parent, Scaling scaling) {
    boolean fits =
        scaling.links().isEmpty()
            && fits(scaling.offset(), Short.MIN_VALUE)
            && Stream.of(scaling.base(), scaling.multiplier(), scaling.divisor())
                .allMatch(term -> fits(term, 0));
    if (fits) {
      parent.add(
          "Scaling",
          "offset",
          scaling.offset().constant().intValue(),
          "base",
          scaling.base().constant().intValue(),
          "multiplier",
          scaling.multiplier().constant().intValue(),
          "div",
          scaling.divisor().constant().intValue(),
          "precision",
          scaling.places());
    }
  }

  private static boolean fits(Scaling.Term term, int least) {
    double value = term.constant().doubleValue();
    return value == Math.rint(value) && value >= least && value <= least + 0xFFFF;
  }

  private static @Nullable String text(Variable variable, @Nullable Value value) {
    if (value instanceof Value.Bool flag) {
      return flag.value() ? "1" : "0";
    }
    return value == null ? null : ValueText.format(variable.type(), value);
  }

  private static String dataType(Variable variable) {
    Enumeration names = variable.enumeration();
    if (names != null) {
      return names.kind() == Enumeration.Kind.BITS ? "bitEnumerator" : "enumerator";
    }
    return switch (variable.type().kind()) {
      case BOOLEAN -> "binary";
      case INTEGER -> "int";
      case UNSIGNED_INTEGER -> "unsigned";
      case FLOAT -> "float";
      case DOUBLE -> "double";
      case ASCII -> variable.is(Variable.Trait.SECRET) ? "password" : "ascii";
      case OCTET -> "hexString";
      case DATE -> "date";
      case TIME -> "time";
      case DATE_AND_TIME -> "dateAndTime";
      case DURATION -> "duration";
    };
  }
}
