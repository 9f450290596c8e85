package io.nameplate.server.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.hivemq.client.mqtt.MqttClientExecutorConfig;
import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.MqttClientTransportConfig;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.exceptions.MqttClientStateException;
import com.hivemq.client.mqtt.exceptions.MqttSessionExpiredException;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import com.hivemq.client.mqtt.mqtt5.Mqtt5RxClient;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5DisconnectException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuth;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5PublishResult;
import io.nameplate.edd.source.SourceText;
import io.nameplate.server.config.ConfigurationException;
import io.nameplate.server.config.MqttSettings;
import io.nameplate.server.config.NotifyEntry;
import io.nameplate.server.config.SecretFile;
import io.nameplate.server.outbound.Authorities;
import io.nameplate.server.outbound.ConnectionFailures;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.reactivex.processors.UnicastProcessor;
import io.reactivex.schedulers.Schedulers;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to connect with MQTT 5, and the connection that comes of it. It has a network thread
 * of its own, and no method waits for the broker. The methods are for one thread.
 */
final class BrokerConnection {
  /** The most messages that the broker has yet to acknowledge. */
  static final int MAX_IN_FLIGHT = 256;

  private static final int MAX_BYTES_IN_FLIGHT = 4 << 20;
  private static final int KEEP_ALIVE_SECONDS = 10;
  private static final int CONNECT_SECONDS = 10;
  private static final String CONTENT_TYPE = "application/json";

  private final MqttSettings settings;
  private final Runnable wake;
  private final EventLoopGroup network =
      new NioEventLoopGroup(1, new DefaultThreadFactory("mqtt-network", true));
  private final UnicastProcessor<Mqtt5Publish> outgoing = UnicastProcessor.create();
  private final Queue<Mqtt5PublishResult> results = new ConcurrentLinkedQueue<>();
  private final Deque<InFlight> inFlight = new ArrayDeque<>();
  private final AtomicReference<@Nullable String> ended = new AtomicReference<>();
  private volatile @Nullable Mqtt5RxClient client;
  private volatile boolean awaited;
  private long bytesInFlight;

  private record InFlight(Mqtt5Publish packet, BrokerMessage message) {}

  /** {@code wake} is called, on any thread, when the connection opens, ends, or has room again. */
  BrokerConnection(MqttSettings settings, Runnable wake) {
    this.settings = settings;
    this.wake = wake;
  }

  /** Successive {@code attempt}s take the addresses of the broker's name in turn. */
  void open(String clientId, BrokerMessage will, int attempt) {
    // Resolving a name and reading a file can take any time, and cannot be interrupted.
    Thread thread =
        new Thread(
            () -> {
              try {
                connect(clientId, will, attempt);
              } catch (UnknownHostException | RuntimeException failure) {
                end(failure);
              }
            },
            "mqtt-connect");
    thread.setDaemon(true);
    thread.start();
  }

  boolean isOpen() {
    return client != null && ended.get() == null;
  }

  /** Why it failed or was lost; null until then. */
  @Nullable String failure() {
    return ended.get();
  }

  boolean hasRoom() {
    return inFlight.size() < MAX_IN_FLIGHT && bytesInFlight < MAX_BYTES_IN_FLIGHT;
  }

  /** Asks to be woken at the next acknowledgement. Waking at each would cost more than sending. */
  void awaitAnswer() {
    awaited = true;
    if (!results.isEmpty()) {
      wake.run();
    }
  }

  void send(BrokerMessage message) {
    Mqtt5Publish packet = packet(message);
    inFlight.add(new InFlight(packet, message));
    bytesInFlight += message.size();
    outgoing.onNext(packet);
  }

  /** Gives each message that has been answered, with null or with why it was refused. */
  void takeAnswers(BiConsumer<BrokerMessage, @Nullable String> answered) {
    for (Mqtt5PublishResult result = results.poll(); result != null; result = results.poll()) {
      Throwable error = result.getError().orElse(null);
      if (error instanceof MqttSessionExpiredException
          || error instanceof MqttClientStateException) {
        continue; // The connection has ended, and the message is still to be sent.
      }
      BrokerMessage message = land(result.getPublish());
      if (message != null) {
        answered.accept(
            message,
            error == null
                ? null
                : error instanceof Mqtt5PubAckException refusal
                    ? words(refusal.getMqttMessage().getReasonCode())
                    : String.valueOf(error.getMessage()));
      }
    }
  }

  /** Oldest first. */
  List<BrokerMessage> unanswered() {
    return inFlight.stream().map(InFlight::message).toList();
  }

  /**
   * Ends the connection so that the broker discards the last will, if it hears within this time.
   */
  CompletableFuture<?> disconnect(Duration limit) {
    Mqtt5RxClient open = client;
    CompletableFuture<?> done =
        open != null && isOpen()
            ? open.toAsync().disconnect()
            : CompletableFuture.completedFuture(null);
    return done.orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS)
        .whenComplete((none, failure) -> abort());
  }

  /** Closes the socket, upon which the broker publishes the last will. */
  void abort() {
    ended.compareAndSet(null, "it was closed");
    // The quiet time lets the client finish what the closing of its socket starts.
    network.shutdownGracefully(100, 1000, TimeUnit.MILLISECONDS);
  }

  private void connect(String clientId, BrokerMessage will, int attempt)
      throws UnknownHostException {
    InetAddress[] addresses = InetAddress.getAllByName(settings.broker().host());
    // The address keeps the name that it was found by, which TLS checks the certificate against.
    InetSocketAddress address =
        new InetSocketAddress(addresses[attempt % addresses.length], settings.broker().port());
    Mqtt5RxClient connecting =
        Mqtt5Client.builder()
            .identifier(clientId)
            .transportConfig(
                MqttClientTransportConfig.builder()
                    .serverAddress(address)
                    .sslConfig(tls())
                    .socketConnectTimeout(CONNECT_SECONDS, TimeUnit.SECONDS)
                    .mqttConnectTimeout(CONNECT_SECONDS, TimeUnit.SECONDS)
                    .build())
            .executorConfig(
                MqttClientExecutorConfig.builder()
                    .nettyExecutor(network)
                    .applicationScheduler(Schedulers.from(Runnable::run))
                    .build())
            .simpleAuth(login())
            .addDisconnectedListener(context -> end(context.getCause()))
            .buildRx();
    if (ended.get() == null) {
      connecting
          .toAsync()
          .connectWith()
          .keepAlive(KEEP_ALIVE_SECONDS)
          .willPublish(packet(will))
          .send()
          .thenRun(() -> opened(connecting))
          .exceptionally(
              failure -> {
                end(requireNonNullElse(failure.getCause(), failure));
                return null;
              });
    }
  }

  /** One stream for all messages lets the client write a batch of them at once. */
  @SuppressWarnings("CheckReturnValue") // The stream ends with the connection.
  private void opened(Mqtt5RxClient connected) {
    connected
        .publish(outgoing)
        .subscribe(
            result -> {
              results.add(result);
              if (awaited) {
                awaited = false;
                wake.run();
              }
            },
            this::end);
    client = connected;
    wake.run();
  }

  private @Nullable MqttClientSslConfig tls() {
    NotifyEntry.TrustFile trust = settings.trust();
    return settings.broker().tls()
        ? MqttClientSslConfig.builder()
            .trustManagerFactory(trust == null ? null : Authorities.of(trust))
            .build()
        : null;
  }

  private @Nullable Mqtt5SimpleAuth login() {
    String user = settings.user();
    SecretFile password = settings.password();
    if (user == null) {
      return null;
    }
    var login = Mqtt5SimpleAuth.builder().username(user);
    return (password == null ? login : login.password(password.read().getBytes(UTF_8))).build();
  }

  private static Mqtt5Publish packet(BrokerMessage message) {
    return Mqtt5Publish.builder()
        .topic(message.topic())
        .payload(message.payload())
        .contentType(CONTENT_TYPE)
        .qos(MqttQos.AT_LEAST_ONCE)
        .retain(!message.isData())
        .build();
  }

  /** The answer is nearly always for the oldest. */
  @SuppressWarnings("ReferenceEquality")
  private @Nullable BrokerMessage land(Mqtt5Publish packet) {
    for (Iterator<InFlight> all = inFlight.iterator(); all.hasNext(); ) {
      InFlight each = all.next();
      if (each.packet() == packet) {
        all.remove();
        bytesInFlight -= each.message().size();
        return each.message();
      }
    }
    return null;
  }

  private void end(Throwable cause) {
    if (ended.compareAndSet(null, SourceText.printable(why(cause)))) {
      wake.run();
    }
  }

  private String why(Throwable cause) {
    if (cause instanceof ConfigurationException) {
      return String.valueOf(cause.getMessage());
    }
    if (cause instanceof Mqtt5ConnAckException refusal) {
      return switch (refusal.getMqttMessage().getReasonCode()) {
        case BAD_USER_NAME_OR_PASSWORD, NOT_AUTHORIZED ->
            "it refused the login; check 'user' and 'passwordFile'";
        case UNSUPPORTED_PROTOCOL_VERSION -> "it does not speak MQTT 5";
        default ->
            "it refused the connection (" + words(refusal.getMqttMessage().getReasonCode()) + ")";
      };
    }
    if (cause instanceof Mqtt5DisconnectException goodbye) {
      return "the connection was ended (" + words(goodbye.getMqttMessage().getReasonCode()) + ")";
    }
    return ConnectionFailures.inWords(
        cause,
        client == null
            ? "it did not answer as an MQTT 5 broker; check the port, and whether it needs TLS"
            : "the connection was lost");
  }

  private static String words(Enum<?> reason) {
    return reason.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
