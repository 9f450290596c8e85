package io.nameplate.server.history;

import io.nameplate.transport.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The history of one parameter. Its newest values are held here until they are filed as blocks. */
public final class RecordedSeries {
  /** A block of this size fits one page of the file. */
  private static final int BLOCK_BYTES = 3900;

  final int id;
  final Name name;

  /** The newest of the values that were removed, which says what held at the cut. */
  volatile @Nullable PastValue kept;

  volatile @Nullable PastValue last;

  private final List<SampleBlock> closed = new ArrayList<>();
  private ByteArrayOutputStream open = new ByteArrayOutputStream(0);
  private long openFirst;
  private long openLast;

  record Name(String device, String parameter) {}

  RecordedSeries(int id, Name name) {
    this.id = id;
    this.name = name;
  }

  /** That of the newest value. */
  public ValueMeaning meaning() {
    PastValue newest = last;
    return newest == null ? ValueMeaning.NONE : newest.meaning();
  }

  synchronized void append(PastValue sample, byte[] encoded) {
    if (open.size() + encoded.length > BLOCK_BYTES) {
      closeBlock();
    }
    if (open.size() == 0) {
      openFirst = sample.time();
    }
    openLast = sample.time();
    open.writeBytes(encoded);
    last = sample;
  }

  /** The blocks that the file lacks, the oldest first. */
  synchronized List<SampleBlock> unfiled() {
    List<SampleBlock> all = new ArrayList<>(closed);
    if (open.size() > 0) {
      all.add(openBlock());
    }
    return all;
  }

  synchronized void closeBlock() {
    if (open.size() > 0) {
      closed.add(openBlock());
      open = new ByteArrayOutputStream(0);
    }
  }

  synchronized void filed(SampleBlock block) {
    closed.removeIf(each -> each.last() <= block.last());
  }

  private SampleBlock openBlock() {
    return new SampleBlock(openFirst, openLast, Bytes.copyOf(open.toByteArray()));
  }
}
