package io.nameplate.packages.eds;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.model.Variable.Trait;
import io.nameplate.edd.value.DataType;
import io.nameplate.packages.eds.EdsConnection.Role;
import io.nameplate.packages.eds.ExpandedAssembly.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The variables that show one block: the whole of it as bytes, and each member below that. */
final class BlockVariables {
  private static final int WHOLE = Layout.Field.WHOLE;

  private final AssemblyLayout block;
  private final LayoutCandidates candidates;

  BlockVariables(AssemblyLayout block, LayoutCandidates candidates) {
    this.block = block;
    this.candidates = candidates;
  }

  /** Makes the variables, each after its parent, and gives them their fields in the block. */
  List<Variable> show() {
    Variable whole = whole();
    List<Variable> variables = new ArrayList<>(List.of(whole));
    block.show(block.name(), WHOLE, Position.START, new Encoding.Raw(null));
    for (Member member : block.members()) {
      String name = block.name() + member.path();
      Param param = member.param();
      Encoding encoding = member.encoding();
      if (param == null) {
        variables.add(
            whole.toBuilder()
                .name(name)
                .type(DataType.of(DataType.Kind.OCTET))
                .label(Label.of(member.label()))
                .help(Label.NONE)
                .build());
      } else if (member.firstBit() != null && encoding instanceof Encoding.Scalar piece) {
        boolean flag = piece.bits() == 1;
        encoding = new Encoding.Scalar(flag ? WireType.BOOL : WireType.ULINT, piece.bits(), 0);
        DataType type = flag ? DataType.BOOLEAN : DataType.unsigned(param.bytes());
        variables.add(
            asMember(bare(name, type, param).label(pieceLabel(param, member.firstBit())), param)
                .build());
      } else {
        variables.add(asMember(param.variable().toBuilder().name(name), param).build());
      }
      block.show(name, WHOLE, member.at(), encoding);
    }
    return variables;
  }

  /** Adds what follows from a Param's being in this block. */
  Variable.Builder asMember(Variable.Builder variable, Param param) {
    return variable
        .semanticId(block.header().semanticId())
        .trait(Trait.WRITABLE, block.allowsWriting(param))
        .trait(
            Trait.OUTPUT,
            block.isOwned() || (candidates.isOutput(param.keyword()) && !block.has(Role.INPUT)))
        .trait(Trait.CONFIGURATION, block.isConfiguration())
        .trait(Trait.DYNAMIC, param.is(Param.Flag.MONITOR) || block.isProcessData());
  }

  private Variable whole() {
    List<Param> params =
        block.members().stream().map(Member::param).filter(Objects::nonNull).toList();
    int size = block.size().max() < ByteSize.OPEN ? block.size().max() : 0;
    return Variable.builder(block.name(), new DataType(DataType.Kind.OCTET, size))
        .label(Label.of(block.label()))
        .help(block.help().isEmpty() ? Label.NONE : Label.of(block.help()))
        .trait(Trait.CONFIGURATION, block.isConfiguration())
        .semanticId(block.header().semanticId())
        .trait(
            Trait.WRITABLE,
            block.allowsWriting(null)
                && (block.isOwned() || params.stream().anyMatch(block::allowsWriting)))
        .trait(
            Trait.OUTPUT,
            block.isOwned()
                || (!block.has(Role.INPUT)
                    && params.stream().anyMatch(param -> candidates.isOutput(param.keyword()))))
        .trait(
            Trait.DYNAMIC,
            block.isProcessData()
                || params.stream().anyMatch(param -> param.is(Param.Flag.MONITOR)))
        .build();
  }

  /** A variable to which the Param's limits, names and scaling do not apply. */
  private static Variable.Builder bare(String name, DataType type, Param param) {
    return Variable.builder(name, type)
        .label(param.variable().label())
        .help(param.variable().help())
        .trait(Trait.SECRET, param.isSecret());
  }

  private static Label pieceLabel(Param param, int firstBit) {
    Enumeration names = param.variable().enumeration();
    return Stream.ofNullable(names)
        .filter(each -> each.kind() == Enumeration.Kind.BITS)
        .flatMap(each -> each.entries().stream())
        .filter(entry -> entry.value() == firstBit)
        .map(Enumeration.Entry::label)
        .findFirst()
        .orElseGet(() -> Label.of(param.keyword() + " bit " + firstBit));
  }
}
