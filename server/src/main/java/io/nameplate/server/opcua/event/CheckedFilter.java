package io.nameplate.server.opcua.event;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.events.EventContentFilter;
import org.eclipse.milo.opcua.sdk.server.events.FilterContext;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElementResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ElementOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilterResult;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.jspecify.annotations.Nullable;

/** A client's event filter, checked once. Milo's operators evaluate it. */
final class CheckedFilter {
  /** Elements that share operands can stand for a tree of any size, or for a loop. */
  private static final int MAX_ELEMENTS = 500;

  private final FilterContext context;
  private final OpcUaServer server;
  private final SimpleAttributeOperand[] select;
  private final ContentFilter where;
  private final EventFilterResult result;

  CheckedFilter(Session session, EventFilter asked) throws UaException {
    server = session.getServer();
    context =
        new FilterContext() {
          @Override
          public OpcUaServer getServer() {
            return session.getServer();
          }

          @Override
          public Optional<Session> getSession() {
            return Optional.of(session);
          }
        };
    SimpleAttributeOperand[] fields =
        requireNonNullElse(asked.getSelectClauses(), new SimpleAttributeOperand[0]);
    select = Stream.of(fields).map(this::asDeclared).toArray(SimpleAttributeOperand[]::new);
    where =
        new ContentFilter(
            Stream.of(
                    requireNonNullElse(
                        asked.getWhereClause().getElements(), new ContentFilterElement[0]))
                .map(this::withDeclaredFields)
                .toArray(ContentFilterElement[]::new));
    result =
        new EventFilterResult(
            Stream.of(select).map(this::statusOf).toArray(StatusCode[]::new),
            new DiagnosticInfo[0],
            EventContentFilter.validate(context, new EventFilter(select, where))
                .getWhereClauseResult());
  }

  EventFilterResult result() {
    return result;
  }

  /** An item with any other filter would look healthy and never report. */
  boolean isUsable() {
    ContentFilterElementResult[] elements =
        requireNonNull(result.getWhereClauseResult().getElementResults());
    StatusCode invalid = new StatusCode(StatusCodes.Bad_FilterOperandInvalid);
    return Stream.of(requireNonNull(result.getSelectClauseResults())).anyMatch(StatusCode::isGood)
        && Stream.of(elements)
            .allMatch(
                each ->
                    each.getStatusCode().isGood()
                        && !List.of(requireNonNull(each.getOperandStatusCodes())).contains(invalid))
        && (elements.length == 0 || visit(0, MAX_ELEMENTS) >= 0);
  }

  int fieldCount() {
    return select.length;
  }

  boolean passes(BaseEventTypeNode event) throws UaException {
    return EventContentFilter.evaluate(context, where, event);
  }

  Variant[] fieldsOf(BaseEventTypeNode event) {
    return EventContentFilter.select(context, select, event);
  }

  /** What is left of an allowance of elements after this one, or less than 0. */
  private int visit(long index, int allowance) {
    ContentFilterElement[] elements = requireNonNull(where.getElements());
    if (index >= elements.length) {
      return -1;
    }
    int left = allowance - 1;
    for (ExtensionObject operand : requireNonNull(elements[(int) index].getFilterOperands())) {
      if (left >= 0 && decoded(operand) instanceof ElementOperand element) {
        left = visit(element.getIndex().longValue(), left);
      }
    }
    return left;
  }

  private StatusCode statusOf(SimpleAttributeOperand field) {
    NodeId type = field.getTypeDefinitionId();
    if (!type.equals(NodeIds.BaseEventType)
        && !server.getObjectTypeTree().isSubtypeOf(type, NodeIds.BaseEventType)) {
      return new StatusCode(StatusCodes.Bad_TypeDefinitionInvalid);
    }
    return AttributeId.isValid(field.getAttributeId())
        ? StatusCode.GOOD
        : new StatusCode(StatusCodes.Bad_AttributeIdInvalid);
  }

  private ContentFilterElement withDeclaredFields(ContentFilterElement element) {
    return new ContentFilterElement(
        element.getFilterOperator(),
        Stream.of(requireNonNullElse(element.getFilterOperands(), new ExtensionObject[0]))
            .map(
                operand ->
                    decoded(operand) instanceof SimpleAttributeOperand field
                        ? ExtensionObject.encode(
                            server.getStaticEncodingContext(), asDeclared(field))
                        : operand)
            .toArray(ExtensionObject[]::new));
  }

  /**
   * Names a field by the first type that declares it. A client that asks for an alarm type's
   * EventType then also gets that of a refresh's start, and can tell the two apart.
   */
  private SimpleAttributeOperand asDeclared(SimpleAttributeOperand field) {
    QualifiedName[] path = requireNonNullElse(field.getBrowsePath(), new QualifiedName[0]);
    NodeId named = field.getTypeDefinitionId();
    NodeId declaring = named.isNull() ? NodeIds.BaseEventType : named;
    for (var type = server.getObjectTypeTree().getTreeNode(declaring);
        type != null && path.length > 0;
        type = type.getParent()) {
      NodeId id = type.getValue().getNodeId();
      if (server
          .getAddressSpaceManager()
          .getManagedNode(id)
          .flatMap(node -> node.findNode(path[0]))
          .filter(member -> member.getNodeClass() == NodeClass.Variable)
          .isPresent()) {
        declaring = id;
      }
    }
    return new SimpleAttributeOperand(
        declaring, path, field.getAttributeId(), field.getIndexRange());
  }

  private @Nullable Object decoded(@Nullable ExtensionObject operand) {
    try {
      return operand == null || operand.isNull()
          ? null
          : operand.decode(server.getStaticEncodingContext());
    } catch (UaSerializationException malformed) {
      return null; // Milo's check reports it
    }
  }
}
