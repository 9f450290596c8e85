package io.nameplate.simulator.adapter;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.PathSegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An input-only or listen-only connection that a device takes. It produces the data attribute of
 * the assembly that the path names last.
 *
 * @param header whether a run/idle header goes before the data
 */
public record InputPoint(CipPath path, boolean listenOnly, boolean header) {
  private static final int DATA = 3;

  /** The assembly's present data, or null if the device does not give it. */
  @Nullable Bytes data(CipDevice device) {
    List<PathSegment> segments = path.segments();
    long instance = ((PathSegment.Numbered) segments.get(segments.size() - 1)).value();
    CipReply reply = device.execute(CipRequest.get(CipPath.of(CipClass.ASSEMBLY, instance, DATA)));
    return reply.status().isSuccess() ? reply.data() : null;
  }
}
