package io.nameplate.nodesets;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.jspecify.annotations.Nullable;

/**
 * An instance declaration: what an instance of a type has, or may have, below it.
 *
 * @param typeDefinition null for a method
 * @param dataType null unless this is a variable
 * @param declaration the node in the type that declares this member
 * @param value the value that all instances share, such as a method's arguments, or a null Variant
 */
public record Member(
    QualifiedName browseName,
    NodeClass nodeClass,
    NodeId referenceType,
    @Nullable NodeId typeDefinition,
    @Nullable NodeId dataType,
    int valueRank,
    Rule rule,
    NodeId declaration,
    Variant value,
    List<Member> children) {
  /** A modelling rule. A placeholder stands for any number of members with names of their own. */
  public enum Rule {
    MANDATORY,
    OPTIONAL,
    PLACEHOLDER
  }

  public Member {
    children = List.copyOf(children);
  }

  /** The browse name without its namespace. */
  public String name() {
    return Objects.requireNonNull(browseName.getName());
  }

  public Optional<Member> child(String name) {
    return children.stream().filter(child -> child.name().equals(name)).findFirst();
  }

  /** A method's input arguments. */
  public List<Argument> inputs() {
    return arguments("InputArguments");
  }

  /** A method's output arguments. */
  public List<Argument> outputs() {
    return arguments("OutputArguments");
  }

  private List<Argument> arguments(String name) {
    return child(name).map(Member::value).map(Variant::value).orElse(null)
            instanceof Argument[] arguments
        ? List.of(arguments)
        : List.of();
  }
}
