package io.nameplate.drivers.enip;

import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.PathSegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The path of a request, as far as it can be understood.
 *
 * @param segments null if the path holds other segments than numbers and symbols
 * @param target class, instance and attribute as far as given; null if the path has another form
 */
record RequestPath(@Nullable List<PathSegment> segments, @Nullable List<Long> target) {
  private static final List<CipPath.Logical> PLAIN =
      List.of(
          CipPath.Logical.CLASS,
          CipPath.Logical.INSTANCE,
          CipPath.Logical.ATTRIBUTE,
          CipPath.Logical.MEMBER);

  static RequestPath of(CipRequest request) {
    try {
      List<PathSegment> segments = request.path().segments();
      return new RequestPath(
          segments,
          request.service() == CipService.MULTIPLE_SERVICE_PACKET ? null : targetOf(segments));
    } catch (MalformedException other) {
      return new RequestPath(null, null);
    }
  }

  boolean isTag() {
    return segments != null
        && !segments.isEmpty()
        && segments.get(0) instanceof PathSegment.Symbol
        && segments.stream()
            .noneMatch(
                each ->
                    each instanceof PathSegment.Numbered numbered
                        && numbered.type() == CipPath.Logical.CLASS);
  }

  boolean namesClass(int classId) {
    return segments != null
        && segments.contains(new PathSegment.Numbered(CipPath.Logical.CLASS, classId));
  }

  private static @Nullable List<Long> targetOf(List<PathSegment> segments) {
    List<Long> numbers = new ArrayList<>();
    for (PathSegment segment : segments) {
      if (numbers.size() == PLAIN.size()
          || !(segment instanceof PathSegment.Numbered numbered)
          || numbered.type() != PLAIN.get(numbers.size())) {
        return null;
      }
      numbers.add(numbered.value());
    }
    return numbers.isEmpty() ? null : numbers;
  }
}
