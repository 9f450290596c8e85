package io.nameplate.transport.profinet.dcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/**
 * Linux's packet(7) socket, for the frames of one EtherType on one interface. This is the only
 * class that uses JNA. For one thread at a time.
 */
public final class PacketSocket implements AutoCloseable {
  private static final int AF_PACKET = 17;
  private static final int SOCK_RAW = 3;
  private static final int SOL_SOCKET = 1;
  private static final int SO_RCVBUF = 8;
  private static final int MSG_DONTWAIT = 0x40;
  private static final short POLLIN = 1;
  private static final int SIOCGIFFLAGS = 0x8913;
  private static final int IFF_UP = 1;
  private static final int IFF_RUNNING = 0x40;
  private static final int IFNAMSIZ = 16;
  private static final int ARPHRD_ETHER = 1;
  private static final int EPERM = 1;
  private static final int EINTR = 4;
  private static final int EAGAIN = 11;
  private static final int EACCES = 13;
  private static final int ENODEV = 19;
  private static final int EAFNOSUPPORT = 97;
  private static final int IFREQ_BYTES = 40;
  private static final int SOCKADDR_LL_BYTES = 20;
  private static final int RECEIVE_BUFFER = 4 << 20;

  private final Libc libc;
  private final int descriptor;
  private final byte[] frame = new byte[2048];
  private Bytes mac = Bytes.EMPTY;

  /** {@code NativeLong} is as wide as {@code size_t} on Linux. */
  interface Libc extends Library {
    int if_nametoindex(byte[] name);

    int socket(int domain, int type, int protocol);

    int ioctl(int descriptor, NativeLong request, Object... argument);

    int setsockopt(int descriptor, int level, int option, int[] value, int length);

    int bind(int descriptor, byte[] address, int length);

    int getsockname(int descriptor, byte[] address, int[] length);

    NativeLong send(int descriptor, byte[] data, NativeLong length, int flags);

    int poll(byte[] descriptors, NativeLong count, int millis);

    NativeLong recv(int descriptor, byte[] data, NativeLong length, int flags);

    int close(int descriptor);

    String strerror(int error);
  }

  private PacketSocket(Libc libc, int descriptor) {
    this.libc = libc;
    this.descriptor = descriptor;
  }

  /** Throws an {@link IOException} with a message for the user. */
  public static PacketSocket open(String interfaceName, int etherType) throws IOException {
    Libc libc = Native.load(Platform.C_LIBRARY_NAME, Libc.class);
    // Cut short, a name could be another interface's.
    byte[] name = interfaceName.getBytes(UTF_8);
    boolean isName = name.length < IFNAMSIZ && interfaceName.indexOf(0) < 0;
    byte[] ifreq = Arrays.copyOf(name, IFREQ_BYTES);
    int index = isName ? libc.if_nametoindex(ifreq) : 0;
    if (index == 0) {
      int error = isName ? Native.getLastError() : ENODEV;
      throw new IOException(
          error == ENODEV
              ? "there is no such network interface ('ip link' lists them)"
              : libc.strerror(error));
    }
    // With protocol 0 it hears nothing until it is bound, and so nothing of other interfaces.
    int descriptor = libc.socket(AF_PACKET, SOCK_RAW, 0);
    if (descriptor < 0) {
      int error = Native.getLastError();
      throw new IOException(
          switch (error) {
            case EPERM, EACCES ->
                "it needs the capability CAP_NET_RAW (docs/profinet.md says how to grant it)";
            case EAFNOSUPPORT -> "this process may not open AF_PACKET sockets";
            default -> libc.strerror(error);
          });
    }
    PacketSocket socket = new PacketSocket(libc, descriptor);
    try {
      socket.requireRunning(ifreq);
      socket.bind(index, etherType);
      return socket;
    } catch (IOException failure) {
      socket.close();
      throw failure;
    }
  }

  /** The interface's own address. */
  public Bytes mac() {
    return mac;
  }

  public void send(Bytes whole) throws IOException {
    check(
        libc.send(descriptor, whole.toArray(), new NativeLong(whole.size()), MSG_DONTWAIT)
            .intValue());
  }

  /** Empty if no frame came, which it may also be before the time is up. */
  public Optional<Bytes> receive(Duration wait) throws IOException {
    byte[] pollfd = struct(new byte[8]).putInt(descriptor).putShort(POLLIN).array();
    libc.poll(pollfd, new NativeLong(1), (int) Math.min(Integer.MAX_VALUE, wait.toMillis() + 1));
    int size = libc.recv(descriptor, frame, new NativeLong(frame.length), MSG_DONTWAIT).intValue();
    if (size < 0 && (Native.getLastError() == EAGAIN || Native.getLastError() == EINTR)) {
      return Optional.empty();
    }
    return Optional.of(Bytes.copyOf(frame, 0, check(size)));
  }

  @Override
  public void close() {
    libc.close(descriptor);
  }

  /** Without a link, frames are dropped with no error. */
  private void requireRunning(byte[] ifreq) throws IOException {
    check(libc.ioctl(descriptor, new NativeLong(SIOCGIFFLAGS), (Object) ifreq));
    int flags = struct(ifreq).getShort(IFNAMSIZ);
    if ((flags & IFF_UP) == 0) {
      throw new IOException("the network interface is down");
    }
    if ((flags & IFF_RUNNING) == 0) {
      throw new IOException("the network interface has no link");
    }
  }

  private void bind(int index, int etherType) throws IOException {
    // A wish, which the kernel cuts to its limit.
    libc.setsockopt(descriptor, SOL_SOCKET, SO_RCVBUF, new int[] {RECEIVE_BUFFER}, Integer.BYTES);
    byte[] address =
        struct(new byte[SOCKADDR_LL_BYTES])
            .putShort((short) AF_PACKET)
            .put((byte) (etherType >> 8))
            .put((byte) etherType)
            .putInt(index)
            .array();
    check(libc.bind(descriptor, address, address.length));
    check(libc.getsockname(descriptor, address, new int[] {address.length}));
    if (struct(address).getShort(8) != ARPHRD_ETHER) {
      throw new IOException("the network interface is not Ethernet");
    }
    mac = Bytes.copyOf(address, 12, 18);
  }

  private int check(int result) throws IOException {
    if (result < 0) {
      throw new IOException(libc.strerror(Native.getLastError()));
    }
    return result;
  }

  private static ByteBuffer struct(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
  }
}
