package io.nameplate.packages.gsdml;

import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import io.nameplate.transport.Bytes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A submodule item, virtual or pluggable, or that of an interface or a port.
 *
 * @param id null for the interface and port items of old files
 * @param writableIm the numbers of the I&M records that it lets be written
 */
public record GsdmlSubmodule(
    @Nullable String id,
    long ident,
    long api,
    Label name,
    boolean safety,
    NumberList writableIm,
    IoData inputs,
    IoData outputs,
    List<ParameterRecord> records) {
  /**
   * The data in one direction.
   *
   * @param isWhole false if an item of unknown length follows these bytes
   * @param isConsistent whether all its items are taken at one moment, and not only each by itself
   */
  public record IoData(int bytes, boolean isWhole, boolean isConsistent, List<GsdmlField> fields) {}

  /**
   * What a controller writes when it connects.
   *
   * @param fields the visible ones
   * @param defaults the whole record, as the file gives it
   * @param menus whose variables are the ids of fields
   */
  public record ParameterRecord(
      int index, Label name, List<GsdmlField> fields, Bytes defaults, List<Group> menus) {
    public int length() {
      return defaults.size();
    }
  }

  /** What can be served where the ident numbers fit another item too. */
  GsdmlSubmodule agreedWith(GsdmlSubmodule other) {
    Map<Integer, ParameterRecord> byIndex = new HashMap<>();
    other.records.forEach(each -> byIndex.putIfAbsent(each.index(), each));
    List<ParameterRecord> common =
        records.stream()
            .flatMap(
                own ->
                    Stream.ofNullable(byIndex.remove(own.index()))
                        .filter(each -> each.length() == own.length())
                        .map(
                            each ->
                                new ParameterRecord(
                                    own.index(),
                                    own.name(),
                                    GsdmlField.agreed(own.fields(), each.fields()),
                                    own.defaults(),
                                    own.menus())))
            .toList();
    return new GsdmlSubmodule(
        id,
        ident,
        api,
        name,
        safety || other.safety,
        writableIm,
        agreed(inputs, other.inputs),
        agreed(outputs, other.outputs),
        common);
  }

  private static IoData agreed(IoData own, IoData other) {
    return new IoData(
        Math.min(own.bytes(), other.bytes()),
        own.isWhole() && other.isWhole() && own.bytes() == other.bytes(),
        own.isConsistent() && other.isConsistent(),
        GsdmlField.agreed(own.fields(), other.fields()));
  }
}
