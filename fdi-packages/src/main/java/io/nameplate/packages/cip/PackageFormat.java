package io.nameplate.packages.cip;

import io.nameplate.packages.DescriptionFormat;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.fdix.Container;
import java.util.List;

/** An FDI Device Package. */
public final class PackageFormat implements DescriptionFormat {
  @Override
  public List<String> extensions() {
    return List.of("fdix");
  }

  @Override
  public LoadResult read(Input file) {
    DescriptionBuilder builder = new DescriptionBuilder(file.path(), file.folder());
    Container container = Container.open(file.content().toArray(), file.archive());
    return builder.resultOf(new PackageReader(builder, container, file.options()).read());
  }

  @Override
  public boolean isArchive() {
    return true;
  }
}
