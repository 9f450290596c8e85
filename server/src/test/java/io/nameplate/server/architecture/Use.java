package io.nameplate.server.architecture;

import com.tngtech.archunit.core.domain.JavaClass;
import java.util.Collection;
import java.util.stream.Stream;

/** One top-level class, or a class inside it, depends on another. */
record Use(JavaClass user, JavaClass used) {
  /** Each pair of Nameplate's classes once. */
  static Stream<Use> among(Collection<JavaClass> classes) {
    return classes.stream()
        .flatMap(each -> each.getDirectDependenciesFromSelf().stream())
        .map(each -> new Use(topLevel(each.getOriginClass()), topLevel(each.getTargetClass())))
        .filter(use -> use.used.getPackageName().startsWith("io.nameplate."))
        .distinct();
  }

  static JavaClass topLevel(JavaClass type) {
    JavaClass element = type.getBaseComponentType();
    return element.getEnclosingClass().map(Use::topLevel).orElse(element);
  }
}
