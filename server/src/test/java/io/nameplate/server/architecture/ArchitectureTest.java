package io.nameplate.server.architecture;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static java.util.stream.Collectors.groupingBy;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchCondition;
import com.tngtech.archunit.lang.ConditionEvents;
import com.tngtech.archunit.lang.SimpleConditionEvent;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.Route;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Rules for the main classes of all shipped modules. A new rule is a test that calls {@link
 * #check}, or any ArchUnit rule checked against {@link #product}.
 */
class ArchitectureTest {
  private static final String HOST = "io.nameplate.host";

  private static final Predicate<JavaClass> ETHERNET_IP =
      inPackages(
          "transport.cip",
          "transport.enip",
          "edd.cip",
          "packages.cip",
          "packages.eds",
          "packages.fdt",
          "packages.generate",
          "drivers.enip");

  private static final Predicate<JavaClass> MAY_USE_ETHERNET_IP =
      ETHERNET_IP.or(
          inPackages(
              "edd.eddl",
              "server.enip",
              "simulator",
              "transport.iolink.dialect",
              "transport.iolink.link",
              "drivers.iolink"));

  private static final Predicate<JavaClass> PROFINET =
      inPackages("transport.profinet", "packages.gsdml", "drivers.profinet");

  /** It is in the stable API, so it cannot move. */
  private static final Predicate<JavaClass> ROUTE = belongToAnyOf(Route.class);

  private static JavaClasses product;

  @BeforeAll
  static void importClasses() {
    product =
        new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.nameplate");
  }

  @AfterAll
  static void release() {
    product = null;
  }

  @Test
  void onlyItsOwnPackagesUseEtherNetIp() {
    check(
        "use EtherNet/IP types only in that protocol's packages",
        all ->
            Use.among(all)
                .filter(use -> !MAY_USE_ETHERNET_IP.test(use.user()))
                .filter(use -> ETHERNET_IP.test(use.used()) && !ROUTE.test(use.used()))
                .map(use -> use.user().getName() + " uses " + use.used().getPackageName()));
  }

  @Test
  void onlyItsOwnPackagesUseProfinet() {
    check(
        "use PROFINET types only in that protocol's packages",
        all ->
            Use.among(all)
                .filter(
                    use ->
                        PROFINET.test(use.used())
                            && !PROFINET
                                .or(inPackages("server.profinet", "simulator"))
                                .test(use.user()))
                .map(use -> use.user().getName() + " uses " + use.used().getPackageName()));
  }

  @Test
  void onlyTheDriverUsesMastersAndTheirDialects() {
    check(
        "leave IO-Link masters and their dialects to the driver",
        all ->
            Use.among(all)
                .filter(
                    use ->
                        inPackages(
                                "transport.iolink.dialect",
                                "transport.iolink.link",
                                "drivers.iolink")
                            .test(use.used()))
                .filter(use -> !inPackages("transport.iolink", "drivers.iolink").test(use.user()))
                .map(use -> use.user().getName() + " uses " + use.used().getPackageName()));
  }

  @Test
  void onlyTheGateWrites() {
    check(
        "leave it to WriteGate to send what may change a device",
        all ->
            all.stream()
                .flatMap(each -> each.getAccessesFromSelf().stream())
                .filter(
                    access ->
                        access.getTargetOwner().isAssignableTo(DeviceChannel.class)
                            && access.getName().equals("write"))
                .map(access -> Use.topLevel(access.getOriginOwner()))
                .filter(
                    each ->
                        !each.getSimpleName().equals("WriteGate")
                            && !inPackages("transport", "drivers").test(each))
                .map(each -> each.getName() + " sends past the gate"));
  }

  @Test
  void packagesHaveNoCycles() {
    check(
        "form no cycle of packages",
        all ->
            new PackageCycles(Use.among(all).filter(use -> !isHostValueUsedBelowHost(use)))
                .violations());
  }

  @Test
  void subpackagesUseOnlyTheSiblingsBeforeThem() {
    List<List<String>> orders =
        List.of(
            names("host.", "store schedule audit library live write method settings network care"),
            names("server.opcua.", "convert session space event service history feature export"));
    check(
        "use only the sibling packages before them",
        all ->
            Use.among(all)
                .filter(
                    use ->
                        orders.stream()
                            .anyMatch(
                                order -> {
                                  int user = order.indexOf(use.user().getPackageName());
                                  return user >= 0
                                      && order.indexOf(use.used().getPackageName()) > user;
                                }))
                .map(use -> use.user().getName() + " uses " + use.used().getName()));
  }

  @Test
  void noPackageHasMoreThan30Classes() {
    check(
        "be at most 30 in a package",
        all ->
            groups(all, JavaClass::getPackageName)
                .filter(group -> group.size() > 30)
                .map(group -> group.get(0).getPackageName() + " has more than 30 classes"));
  }

  @Test
  void noTwoClassesShareAName() {
    check(
        "have simple names of their own",
        all ->
            groups(all, JavaClass::getSimpleName)
                .filter(group -> group.size() > 1)
                .flatMap(List::stream)
                .map(each -> each.getName() + " shares its simple name"));
  }

  private static boolean isHostValueUsedBelowHost(Use use) {
    JavaClass used = use.used();
    return use.user().getPackageName().startsWith(HOST + ".")
        && used.getPackageName().equals(HOST)
        && (used.isRecord()
            || used.isEnum()
            || used.isInterface()
            || used.isAssignableTo(RuntimeException.class));
  }

  private static List<String> names(String parent, String children) {
    return Stream.of(children.split(" ")).map(child -> "io.nameplate." + parent + child).toList();
  }

  private static Predicate<JavaClass> inPackages(String... names) {
    return resideInAnyPackage(
        Stream.of(names).map(name -> "io.nameplate." + name + "..").toArray(String[]::new));
  }

  private static Stream<List<JavaClass>> groups(
      Collection<JavaClass> all, Function<JavaClass, String> key) {
    return all.stream()
        .filter(each -> each.isTopLevelClass() && !each.getSimpleName().equals("package-info"))
        .collect(groupingBy(key))
        .values()
        .stream();
  }

  private static void check(
      String should, Function<Collection<JavaClass>, Stream<String>> violations) {
    ArchCondition<JavaClass> condition =
        new ArchCondition<>(should) {
          private Collection<JavaClass> all = List.of();

          @Override
          public void init(Collection<JavaClass> classes) {
            all = classes;
          }

          @Override
          public void check(JavaClass each, ConditionEvents events) {}

          @Override
          public void finish(ConditionEvents events) {
            violations
                .apply(all)
                .distinct()
                .forEach(line -> events.add(SimpleConditionEvent.violated(line, line)));
          }
        };
    classes().should(condition).check(product);
  }
}
