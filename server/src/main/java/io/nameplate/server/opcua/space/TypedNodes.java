package io.nameplate.server.opcua.space;

import io.nameplate.nodesets.Member;
import io.nameplate.nodesets.ModelId;
import io.nameplate.nodesets.TypeModels;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.jspecify.annotations.Nullable;

/** Makes instances of our object types, with those optional members that have a value. */
public record TypedNodes(TypeModels types) {
  /** Takes names and values in turn, and adds the optional members among them. */
  public void values(NodeSpec node, ModelId type, @Nullable Object... pairs) {
    for (int i = 0; i < pairs.length; i += 2) {
      String name = String.valueOf(pairs[i]);
      Object value = pairs[i + 1];
      if (value != null) {
        Optional.ofNullable(node.find(name))
            .orElseGet(() -> node.add(member(type, name)))
            .constant(value);
      }
    }
  }

  public NodeSpec typed(NodeSpec parent, QualifiedName name, ModelId type) {
    return parent.object(name, types.id(type)).addMandatory(types.members(type));
  }

  public Member member(ModelId type, String name) {
    return types.members(type).stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
