package io.nameplate.packages.iodd;

import io.nameplate.edd.model.Label;
import io.nameplate.packages.input.XmlElement;
import java.util.List;

/**
 * What one index holds: a variable, or one layout of the process data.
 *
 * @param id as the file's references spell it
 * @param bytes the length of the index
 * @param source the element with its defaults and flags; {@link XmlElement#NONE} without a file
 */
record IoddVariable(
    String id,
    int index,
    IoddType type,
    int bytes,
    AccessRights access,
    boolean dynamic,
    Label label,
    Label help,
    XmlElement source) {
  static final int INPUTS = 40;
  static final int OUTPUTS = 41;

  boolean isProcessData() {
    return index == INPUTS || index == OUTPUTS;
  }

  /** One for each parameter that it gives. */
  List<IoddType.Item> items() {
    return type instanceof IoddType.RecordOf record
        ? record.items()
        : List.of(new IoddType.Item(0, 0, type, AccessRights.BOTH, label, help));
  }

  /** Whether an item can be written without the rest. */
  boolean writesItems() {
    return !(type instanceof IoddType.RecordOf record) || record.hasSubindexAccess();
  }

  /** The same, as a file declares it. */
  IoddVariable declared(IoddType restricted, XmlElement reference) {
    return new IoddVariable(
        id, index, restricted, restricted.bytes(), access, dynamic, label, help, reference);
  }
}
