package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Layout.Field;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Changes members of an EDS block, and no other bit of it. */
final class BlockPatch {
  private final Parameters parameters;
  private final ReadSource.Answer answer;
  private final Set<Position> assignedSecrets = new HashSet<>();
  private List<Field> secrets = List.of();
  private final boolean keepsMembers;
  private Message patched;

  BlockPatch(Parameters parameters, ReadSource.Answer answer, boolean keepsMembers) {
    if (requireNonNull(answer.command().block()).access() != Command.Block.Access.READ_WRITE) {
      throw new StatusException(
          Status.Code.NOT_WRITABLE, "the block that holds the parameter is read-only");
    }
    this.parameters = parameters;
    this.answer = answer;
    this.keepsMembers = keepsMembers;
    this.patched = answer.message();
  }

  /** Throws, and changes nothing, if the value does not fit its field. */
  void set(Variable variable, Value value) {
    FieldLocation.View view =
        parameters.commandIndex().locationsOf(variable.name()).get(0).in(answer);
    long elements = view.fields().stream().mapToInt(Field::element).distinct().count();
    if (value instanceof Value.Array array && array.elements().size() != elements) {
      throw new StatusException(
          Status.Code.OUT_OF_RANGE, "the array has " + elements + " elements");
    }
    BlockMembers members =
        keepsMembers && value instanceof Value.Octets
            ? BlockMembers.of(variable.name(), answer.command())
            : null;
    Message next =
        patched.with(
            view.fields(),
            members == null
                ? value
                : new Value.Octets(
                    members.withRestOf(((Value.Octets) value).value(), patched.data())));
    if (value instanceof Value.Octets) {
      checkMembers(answer.command().reply(), patched, next);
    }
    patched = next;
    secrets = view.secrets();
    if (variable.is(Variable.Trait.SECRET)) {
      view.fields().forEach(field -> assignedSecrets.add(field.at()));
    }
  }

  Command command() {
    Command read = answer.command();
    return Command.write(read.name(), read.target(), read.reply());
  }

  Message message() {
    if (secrets.stream().anyMatch(secret -> !assignedSecrets.contains(secret.at()))) {
      throw WriteRequests.overwritesSecret();
    }
    return patched;
  }

  /** Raw bytes must not be a way round the rules of the members that they cover. */
  private void checkMembers(Layout layout, Message before, Message after) {
    if (before.data().size() != after.data().size() && layout.stretches().isEmpty()) {
      throw new StatusException(
          Status.Code.OUT_OF_RANGE, "the block has " + before.data().size() + " bytes");
    }
    layout
        .fieldsByVariable()
        .forEach(
            (name, all) -> {
              Variable member = parameters.get(name);
              List<Field> fields = all.stream().filter(before::covers).toList();
              if (member.parent() == null
                  || member.type().kind() == DataType.Kind.OCTET
                  || fields.isEmpty()
                  || before.get(fields).equals(after.get(fields))) {
                return;
              }
              Status status = Validation.check(member, after.get(fields));
              StatusException.require(Status.of(status.code(), name + ": " + status.detail()));
            });
  }
}
