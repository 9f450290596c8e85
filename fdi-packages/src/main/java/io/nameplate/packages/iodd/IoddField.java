package io.nameplate.packages.iodd;

import io.nameplate.packages.input.XmlElement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * One parameter: a variable, or an item of a record.
 *
 * @param info the element that has its default and its own flags
 */
record IoddField(String name, IoddVariable variable, IoddType.Item item, XmlElement info) {
  private static final Pattern PASSWORD =
      Pattern.compile("(?i)(?<!by|low|high|band|com)pass[ _-]?(wor[dt]|phrase|code)|kennwort");
  private static final int ACCESS_LOCKS = 12;

  /** The parameters of a variable that is served under a name. */
  static List<IoddField> of(String name, IoddVariable variable) {
    Map<String, XmlElement> infos = new HashMap<>();
    variable.source().children().stream()
        .filter(
            each -> each.name().equals("RecordItemInfo") || each.name().equals("StdRecordItemRef"))
        .forEach(
            each ->
                infos.putIfAbsent(each.text("subindex").strip().replaceFirst("^[+0]+", ""), each));
    return variable.items().stream()
        .map(
            item ->
                item.subindex() == 0
                    ? new IoddField(name, variable, item, variable.source())
                    : new IoddField(
                        name + "." + item.subindex(),
                        variable,
                        item,
                        infos.getOrDefault(String.valueOf(item.subindex()), XmlElement.NONE)))
        .toList();
  }

  /** An id as a part of a NodeId. */
  static String identifier(String id) {
    return id.replaceAll("[^A-Za-z0-9_]+", "_");
  }

  IoddType.Simple element() {
    return item.element();
  }

  boolean isWritable() {
    // What is left out of a record might not be fit to be sent back with its neighbours.
    return rights().writes()
        && element().allowed().isComplete()
        && (variable.writesItems() || ((IoddType.RecordOf) variable.type()).isComplete());
  }

  /**
   * A write-only value or a password. A switch or a state that is only about a password is none.
   */
  boolean isSecret() {
    IoddType.Simple type = element();
    boolean canBePassword =
        type.isBytes()
            || (rights().writes()
                && type.served().isInteger()
                && (type.allowed().singles().isEmpty() || !type.allowed().ranges().isEmpty()));
    return !rights().reads()
        || (canBePassword && PASSWORD.matcher(name + " " + item.label()).find());
  }

  /**
   * Whether the file, apart from its buttons, keeps it out of backups. A lock could bar a restore.
   */
  boolean isExcluded() {
    return variable.index() == ACCESS_LOCKS || flag("excludedFromDataStorage");
  }

  boolean modifiesOthers() {
    return variable.index() == 2 || flag("modifiesOtherVariables");
  }

  /** Whether it is a simple value that fills its index, padded to the whole of it. */
  boolean isAlone() {
    return variable.type() instanceof IoddType.Simple && !variable.isProcessData();
  }

  Iodd.Place place() {
    return new Iodd.Place(variable.index(), item.subindex(), item.bitOffset(), element().bits());
  }

  private AccessRights rights() {
    return variable.access().and(item.access()).and(AccessRights.ofIndex(variable.index()));
  }

  private boolean flag(String key) {
    return variable.source().flag(key, false) || info.flag(key, false);
  }
}
