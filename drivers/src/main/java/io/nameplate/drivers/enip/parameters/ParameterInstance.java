package io.nameplate.drivers.enip.parameters;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.WireType;
import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decodes an instance of the Parameter object, class 0x0F. */
final class ParameterInstance {
  static final int CLASS = 0x0F;
  static final int SIZE = 6;
  static final int MULTIPLIER = 13;
  static final int OFFSET = 16;
  static final int FIRST = 2;
  static final int LAST = 21;

  /** No path starts like this, so the parameter is guarded as one whose path tells nothing. */
  private static final Bytes UNKNOWN_LINK = Bytes.hex("FF");

  private ParameterInstance() {}

  /** The most data that an attribute usually holds. */
  static int bytesOf(int attribute) {
    return switch (attribute) {
      case 3, 10, 11, 12 -> 8;
      case 7 -> 17;
      case 8 -> 5;
      case 9 -> 65;
      default -> 2;
    };
  }

  /**
   * Decodes the reply to Get_Attributes_All. It starts with the value, whose size comes later, so
   * each size is tried; the result is empty unless exactly one accounts for every byte.
   */
  static Optional<ParameterDraft> ofJoined(int instance, Bytes reply, boolean full) {
    List<ParameterDraft> readings =
        Stream.of(1, 2, 4, 6, 8)
            .flatMap(size -> ofJoined(instance, reply, full, size).stream())
            .toList();
    return readings.size() == 1 ? Optional.of(readings.get(0)) : Optional.empty();
  }

  private static Optional<ParameterDraft> ofJoined(
      int instance, Bytes reply, boolean full, int size) {
    ParameterDraft draft = draftOf(instance);
    ByteReader in = reply.reader();
    try {
      in.skip(size);
      draft.link = in.bytes(in.u8());
      draft.descriptor = in.u16();
      draft.typeCode = in.u8();
      draft.size = in.u8();
      if (full) {
        draft.name = Answer.text(in.bytes(in.u8()));
        draft.unit = Answer.text(in.bytes(in.u8()));
        draft.help = Answer.text(in.bytes(in.u8()));
        draft.limits = List.of(in.bytes(size), in.bytes(size), in.bytes(size));
        draft.terms = ParameterDraft.readTerms(in);
        draft.termLinks = List.of(in.u16(), in.u16(), in.u16(), in.u16());
        draft.places = in.u8();
      } else {
        draft.dropScaling();
      }
    } catch (MalformedException tooShort) {
      return Optional.empty();
    }
    WireType type = draft.type();
    return in.remaining() == 0 && draft.size == size && type != null && type.bytes() == size
        ? Optional.of(draft)
        : Optional.empty();
  }

  /** Decodes single attributes, from {@link #FIRST} up; empty without a descriptor and a type. */
  static Optional<ParameterDraft> ofSingles(int instance, List<Answer> answers) {
    IntFunction<Answer> attribute =
        id ->
            id - FIRST < answers.size()
                ? answers.get(id - FIRST)
                : new Answer(Answer.Kind.REFUSED, Bytes.EMPTY);
    if (attribute.apply(4).number() < 0 || attribute.apply(5).data().isEmpty()) {
      return Optional.empty();
    }
    ParameterDraft draft = draftOf(instance);
    long linkBytes = attribute.apply(2).number();
    Bytes link = attribute.apply(3).data();
    draft.link =
        linkBytes == 0 ? Bytes.EMPTY : linkBytes > 0 && link.isEmpty() ? UNKNOWN_LINK : link;
    draft.descriptor = (int) attribute.apply(4).number() & 0xFFFF;
    draft.typeCode = attribute.apply(5).data().get(0);
    draft.size = (int) Math.max(0, attribute.apply(SIZE).number()) & 0xFFFF;
    draft.name = attribute.apply(7).shortString();
    draft.unit = attribute.apply(8).shortString();
    draft.help = attribute.apply(9).shortString();
    draft.limits = Stream.of(10, 11, 12).map(id -> attribute.apply(id).data()).toList();
    List<Integer> links =
        Stream.of(17, 18, 19, 20).map(id -> (int) attribute.apply(id).number()).toList();
    long places = attribute.apply(LAST).number();
    draft.termLinks = links.stream().map(each -> Math.max(0, each)).toList();
    draft.places = (int) Math.max(0, places);
    Optional<List<Integer>> terms =
        termsOf(IntStream.rangeClosed(MULTIPLIER, OFFSET).mapToObj(attribute).toList());
    terms.ifPresent(given -> draft.terms = given);
    if ((draft.has(ParameterDraft.SCALED | ParameterDraft.SCALED_BY_LINKS) && terms.isEmpty())
        || (draft.has(ParameterDraft.SCALED_BY_LINKS) && links.contains(-1))
        || (draft.has(ParameterDraft.DECIMAL_PLACES) && places < 0)) {
      draft.dropScaling();
    }
    return Optional.of(draft);
  }

  /** Of the answers for attributes 13 to 16. */
  static Optional<List<Integer>> termsOf(List<Answer> answers) {
    ByteWriter joined = new ByteWriter();
    answers.forEach(each -> joined.bytes(each.data()));
    return answers.stream().allMatch(each -> each.data().size() == 2)
        ? Optional.of(ParameterDraft.readTerms(joined.toBytes().reader()))
        : Optional.empty();
  }

  private static ParameterDraft draftOf(int instance) {
    return new ParameterDraft(instance, Header.get(CLASS, instance, 1));
  }
}
