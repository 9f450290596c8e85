package io.nameplate.edd.source;

import java.util.List;
import java.util.Optional;

/** The files beside a description, in its own folder or package and nowhere else. */
public interface SourceFiles {
  SourceFiles NONE = of(List.of());

  /** {@code relativeName} has forward slashes, and neither {@code ..} nor a root. */
  Optional<SourceText> find(String relativeName);

  /** The relative names of all files, among which dictionaries and imports are looked for. */
  List<String> names();

  /** Files in memory, each under its own name. */
  static SourceFiles of(List<SourceText> files) {
    return new SourceFiles() {
      @Override
      public Optional<SourceText> find(String relativeName) {
        return files.stream().filter(file -> file.name().equals(relativeName)).findFirst();
      }

      @Override
      public List<String> names() {
        return files.stream().map(SourceText::name).toList();
      }
    };
  }
}
