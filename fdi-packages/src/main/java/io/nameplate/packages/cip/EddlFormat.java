package io.nameplate.packages.cip;

import io.nameplate.packages.DescriptionFormat;
import io.nameplate.packages.LoadResult;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** EDDL source, by itself or as an addition to an EDS or a package. */
public final class EddlFormat implements DescriptionFormat {
  @Override
  public List<String> extensions() {
    return List.of("edd", "ddl");
  }

  @Override
  public LoadResult read(Input file) {
    DescriptionBuilder builder = new DescriptionBuilder(file.path(), file.folder());
    return builder.resultOf(List.of(builder.eddl(file.content())));
  }

  @Override
  public boolean isAddition(String fileName, Predicate<String> exists) {
    return Stream.of(new EdsFormat(), new PackageFormat())
        .flatMap(format -> format.namesBeside(fileName).stream())
        .anyMatch(exists);
  }

  @Override
  public boolean isFragment(LoadResult refused) {
    return refused.diagnostics().stream()
        .anyMatch(each -> each.message().equals(DescriptionBuilder.UNIDENTIFIED));
  }
}
