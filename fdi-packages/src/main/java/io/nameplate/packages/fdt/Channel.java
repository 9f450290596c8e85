package io.nameplate.packages.fdt;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An assembly that has an address in the device.
 *
 * @param id also the name of the parameter that holds its bytes
 * @param path in hex
 * @param size in bytes
 * @param certain false where the file leaves its address or its layout to a guess
 * @param members in wire order, with those of nested assemblies written out
 */
public record Channel(
    String id,
    String name,
    Use use,
    String path,
    String semanticId,
    CipConnection.Setting size,
    boolean writable,
    boolean certain,
    List<Member> members) {
  /** What a connection uses it for, in the controller's terms. */
  public enum Use {
    INPUT,
    OUTPUT,
    CONFIGURATION,
    NONE
  }

  /**
   * A value or a constant. The value shown is (raw + offset) * factor.
   *
   * @param name that of its parameter; empty for a constant
   * @param definition the id of its {@link FdtView.Definition}; empty for a constant
   * @param position in bits from the start; null behind a string whose length varies
   * @param size in bits; null where it varies
   * @param dataType the CIP type's name; empty for a constant and for undescribed bytes
   * @param factor null, like the offset, where other parameters supply the scaling
   */
  public record Member(
      String name,
      String label,
      String definition,
      @Nullable Integer position,
      @Nullable Integer size,
      String dataType,
      @Nullable Double factor,
      @Nullable Double offset,
      String unit,
      String semanticId,
      @Nullable Long constant) {}

  public Channel {
    members = List.copyOf(members);
  }
}
