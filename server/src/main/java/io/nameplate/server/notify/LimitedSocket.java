package io.nameplate.server.notify;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A socket that ends after a time, however slowly its peer talks, and takes only so many bytes. */
final class LimitedSocket extends Socket {
  private static final Logger log = LoggerFactory.getLogger(LimitedSocket.class);
  private static final int MAX_BYTES = 256 << 10;

  private final CompletableFuture<Boolean> late = new CompletableFuture<>();
  private final AtomicLong received = new AtomicLong();

  /** Starts the time. */
  void endAfter(Duration limit) {
    late.completeOnTimeout(true, limit.toMillis(), TimeUnit.MILLISECONDS).thenRun(this::close);
  }

  boolean wasLate() {
    return late.getNow(false);
  }

  boolean wasFlooded() {
    return received.get() > MAX_BYTES;
  }

  @Override
  public InputStream getInputStream() throws IOException {
    return new FilterInputStream(super.getInputStream()) {
      @Override
      public int read() throws IOException {
        count(1);
        return in.read();
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int read = in.read(bytes, offset, length);
        count(Math.max(0, read));
        return read;
      }
    };
  }

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized") // the JDK's own has its lock
  public void close() {
    late.complete(false);
    try {
      super.close();
    } catch (IOException failure) {
      log.debug("closing a socket", failure);
    }
  }

  private void count(int bytes) throws IOException {
    received.addAndGet(bytes);
    if (wasFlooded()) {
      throw new IOException("more than " + MAX_BYTES + " bytes");
    }
  }
}
