package io.nameplate.transport.cip;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** Several requests to the Message Router in one message, and their replies in one answer. */
public final class MultipleServicePacket {
  public static final CipPath PATH = CipPath.of(CipClass.MESSAGE_ROUTER, 1);

  /** The bytes of a request that holds no member. */
  public static final int REQUEST_OVERHEAD = 8;

  /** The bytes of a reply that holds no member. */
  public static final int REPLY_OVERHEAD = 6;

  /** What each member adds to its own size: its offset. */
  public static final int MEMBER_OVERHEAD = 2;

  private MultipleServicePacket() {}

  public static CipRequest request(List<CipRequest> members) {
    return new CipRequest(
        CipService.MULTIPLE_SERVICE_PACKET,
        PATH,
        join(members, CipRequest::size, CipRequest::writeTo));
  }

  public static List<CipRequest> requests(CipRequest packet) {
    return split(packet.data(), CipRequest::decode);
  }

  public static CipReply reply(List<CipReply> members) {
    boolean good = members.stream().allMatch(member -> member.status().isSuccess());
    return new CipReply(
        CipService.MULTIPLE_SERVICE_PACKET,
        good ? CipStatus.SUCCESS : GeneralStatus.EMBEDDED_SERVICE_ERROR.status(),
        join(
            members.stream().map(CipReply::encode).toList(),
            Bytes::size,
            (member, out) -> out.bytes(member)));
  }

  /** The members' replies. The outer status says nothing of them: not every device sets 0x1E. */
  public static List<CipReply> replies(CipReply packet) {
    return split(packet.data(), CipReply::decode);
  }

  private static <T> Bytes join(
      List<T> members, ToIntFunction<T> size, BiConsumer<T, ByteWriter> encoder) {
    ByteWriter out = new ByteWriter().u16(members.size());
    int offset = 2 + MEMBER_OVERHEAD * members.size();
    for (T member : members) {
      out.u16(offset);
      offset += size.applyAsInt(member);
    }
    members.forEach(member -> encoder.accept(member, out));
    return out.toBytes();
  }

  private static <T> List<T> split(Bytes data, Function<Bytes, T> decoder) {
    ByteReader in = data.reader();
    int count = in.u16();
    List<T> members = new ArrayList<>();
    int start = count == 0 ? 0 : in.u16();
    for (int i = 1; i <= count; i++) {
      int end = i == count ? data.size() : in.u16();
      if (start < 2 + MEMBER_OVERHEAD * count || end < start || end > data.size()) {
        throw new MalformedException(
            "member %d of %d has the offsets %d to %d in %d bytes"
                .formatted(i, count, start, end, data.size()));
      }
      members.add(decoder.apply(data.slice(start, end)));
      start = end;
    }
    return members;
  }
}
