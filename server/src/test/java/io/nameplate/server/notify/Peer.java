package io.nameplate.server.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.server.security.Holder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;

/** A server on loopback that follows a script for each connection, one after another. */
final class Peer implements AutoCloseable {
  final List<String> heard = new CopyOnWriteArrayList<>();
  private final ServerSocket listener = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
  private volatile Socket socket = new Socket();

  interface Script {
    void play(Peer peer) throws IOException, GeneralSecurityException;
  }

  Peer(Script script) throws IOException {
    Thread thread =
        new Thread(
            () -> {
              while (!listener.isClosed()) {
                try (Socket accepted = listener.accept()) {
                  socket = accepted;
                  script.play(this);
                } catch (IOException | GeneralSecurityException ended) {
                  heard.add("(ended)");
                }
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  int port() {
    return listener.getLocalPort();
  }

  void say(String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(UTF_8));
  }

  /** Until the client leaves, or far more than it should take. */
  void flood() throws IOException {
    for (int i = 0; i < 10_000; i++) {
      say("x".repeat(10_000));
    }
  }

  void keepSilent() throws IOException {
    socket.getInputStream().readAllBytes();
  }

  String hear() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = socket.getInputStream().read();
        next != '\n';
        next = socket.getInputStream().read()) {
      if (next < 0) {
        throw new IOException("the client left");
      }
      line.write(next);
    }
    String text = line.toString(UTF_8).strip();
    heard.add((isEncrypted() ? "tls: " : "") + text);
    return text;
  }

  /** Takes an HTTP request, and gives its body. */
  String hearRequest() throws IOException {
    int length = 0;
    for (String line = hear(); !line.isEmpty(); line = hear()) {
      if (line.startsWith("Content-Length: ")) {
        length = Integer.parseInt(line.substring(16));
      }
    }
    return new String(socket.getInputStream().readNBytes(length), UTF_8);
  }

  boolean isEncrypted() {
    return socket instanceof SSLSocket;
  }

  void encrypt(Holder holder) throws IOException, GeneralSecurityException {
    char[] password = {'x'};
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setKeyEntry(
        "own", holder.keys().getPrivate(), password, new X509Certificate[] {holder.certificate()});
    KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
    keys.init(store, password);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), null, null);
    socket = tls.getSocketFactory().createSocket(socket, null, true);
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
