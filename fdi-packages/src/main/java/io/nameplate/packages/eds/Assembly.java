package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An AssemN or AssemExaN entry, or an ArrayN entry as the assembly of its elements.
 *
 * @param offset of the entry in the source text
 * @param path the attribute that its own path names
 * @param size as stated, by a number or by a Param
 * @param direct whether an indirect Param in it is its own value, not that of the Param it names
 */
public record Assembly(
    Keyword keyword,
    int offset,
    String name,
    @Nullable Header path,
    @Nullable ByteSize size,
    List<Member> members,
    boolean direct) {
  static final int CLASS = 4;
  static final int DATA = 3;

  /**
   * One pair of size and reference. With no reference it is a constant or padding.
   *
   * @param bits null where the reference gives the size
   * @param firstBit present for a piece of the reference, as in {@code Param10:3}
   */
  public record Member(
      @Nullable Integer bits,
      @Nullable Keyword reference,
      @Nullable Integer firstBit,
      @Nullable Long constant) {}

  public Assembly {
    members = List.copyOf(members);
  }

  public Assembly(
      Keyword keyword,
      int offset,
      String name,
      @Nullable Header path,
      @Nullable ByteSize size,
      List<Member> members) {
    this(keyword, offset, name, path, size, members, false);
  }

  static Header data(long instance) {
    return Header.get(CLASS, instance, DATA);
  }

  /** Whether an attribute belongs to the Assembly object, and is not a structure of another. */
  public static boolean holds(Header header) {
    return Objects.equals(header.classId(), CLASS);
  }
}
