package io.nameplate.server.web;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.staticfiles.Location;
import io.nameplate.host.Plant;
import io.nameplate.server.enip.fdt.CipProfile;
import io.nameplate.server.enip.web.CipDocumentRoutes;
import io.nameplate.server.profinet.fdt.ProfinetProfile;
import io.nameplate.server.security.AccessControl;
import io.nameplate.server.web.care.AttentionEvents;
import io.nameplate.server.web.care.AttentionRoutes;
import io.nameplate.server.web.care.InventoryRoutes;
import io.nameplate.server.web.care.JobRoutes;
import io.nameplate.server.web.care.NetworkRoutes;
import io.nameplate.server.web.care.OptionRoutes;
import io.nameplate.server.web.care.ReplacementRoutes;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.EventStreams;
import io.nameplate.server.web.http.OpenApi;
import io.nameplate.server.web.http.OriginCheck;
import io.nameplate.server.web.http.Problem;
import io.nameplate.server.web.http.WebLogins;
import io.nameplate.server.web.routes.AccountRoutes;
import io.nameplate.server.web.routes.AuditRoutes;
import io.nameplate.server.web.routes.DeviceRoutes;
import io.nameplate.server.web.routes.DocumentRoutes;
import io.nameplate.server.web.routes.FdtRoutes;
import io.nameplate.server.web.routes.LibraryRoutes;
import io.nameplate.server.web.routes.LinkRoutes;
import io.nameplate.server.web.routes.MethodRoutes;
import io.nameplate.server.web.routes.ScanRoutes;
import io.nameplate.server.web.routes.SettingsRoutes;
import io.nameplate.server.web.routes.TransferRoutes;
import io.nameplate.server.web.routes.ValueRoutes;
import io.nameplate.server.web.routes.WriteRoutes;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.eclipse.jetty.server.AbstractConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP server of a plant. */
public final class WebFrontEnd implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(WebFrontEnd.class);
  private static final int MAX_THREADS = 16;

  private final Plant plant;
  private final AccessControl accessControl;
  private final WebSettings settings;

  private final ServerSocketChannel socket;
  private final String url;
  private final Consumer<Api> moreRoutes;
  private final ScheduledExecutorService ticker =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("nameplate-web", true));
  private final CompletableFuture<Javalin> started;

  private WebFrontEnd(
      Plant plant,
      AccessControl accessControl,
      WebSettings settings,
      ServerSocketChannel socket,
      Consumer<Api> moreRoutes) {
    this.moreRoutes = moreRoutes;
    this.plant = plant;
    this.settings = settings;
    this.socket = socket;
    this.accessControl = accessControl;

    boolean any = socket.socket().getInetAddress().isAnyLocalAddress();
    String host =
        any ? settings.hostnames().stream().findFirst().orElse("127.0.0.1") : settings.bind();
    url =
        (settings.tls() ? "https://" : "http://")
            + (host.contains(":") ? "[" + host + "]" : host)
            + ":"
            + socket.socket().getLocalPort();
    started = CompletableFuture.supplyAsync(() -> Javalin.create(this::configure).start(), ticker);
    started.exceptionally(
        failure -> {
          log.error("the web console did not start", failure);
          return null;
        });
  }

  /**
   * Returns once the port is ours. The server behind it starts in the background, so that OPC UA
   * clients do not wait for it; a request that comes early waits in the port's backlog.
   */
  public static WebFrontEnd open(
      Plant plant, AccessControl accessControl, WebSettings settings, Consumer<Api> moreRoutes)
      throws IOException {
    ServerSocketChannel socket = ServerSocketChannel.open();
    try {
      socket.socket().bind(new InetSocketAddress(settings.bind(), settings.port()));
      return new WebFrontEnd(plant, accessControl, settings, socket, moreRoutes);
    } catch (IOException | RuntimeException failure) {
      socket.close();
      throw failure;
    }
  }

  public String url() {
    return url;
  }

  @Override
  public void close() {
    started.thenAccept(Javalin::stop).exceptionally(failure -> null).join();
    ticker.shutdownNow();
    try {
      socket.close();
    } catch (IOException failure) {
      log.debug("closing the web port", failure);
    }
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    config.jetty.threadPool = threads();
    config.jetty.addConnector(this::connector);
    config.staticFiles.add(
        files -> {
          files.directory = "/io/nameplate/server/web/console";
          files.location = Location.CLASSPATH;
          files.headers = Map.of("Cache-Control", "no-store");
        });
    config.staticFiles.add(
        files -> {
          files.hostedPath = "/lib/uplot";
          files.directory = "/META-INF/resources/webjars/uplot/1.6.30";
          files.location = Location.CLASSPATH;
        });
    config.routes.before(new OriginCheck(settings.hostnames())::check);
    Problem.answerFailures(config.routes);
    WebLogins webLogins = new WebLogins(plant, accessControl, socket.socket().getLocalPort());
    ticker.scheduleWithFixedDelay(webLogins::sweep, 5, 5, TimeUnit.SECONDS);
    addRoutes(new Api(config.routes, plant, webLogins), webLogins);
  }

  private void addRoutes(Api api, WebLogins webLogins) {
    EventStreams streams = new EventStreams(ticker, webLogins);
    new DeviceRoutes(plant, streams).addTo(api);
    AttentionEvents.addTo(api, streams);
    new JobRoutes(webLogins).addTo(api);
    new ScanRoutes(plant).addTo(api);
    new ValueRoutes(streams).addTo(api);
    WriteRoutes.addTo(api);
    new MethodRoutes().addTo(api);
    new TransferRoutes().addTo(api);
    SettingsRoutes.addTo(api);
    LinkRoutes.addTo(api);
    AttentionRoutes.addTo(api);
    ReplacementRoutes.addTo(api);
    NetworkRoutes.addTo(api, ticker);
    InventoryRoutes.addTo(api);
    DocumentRoutes.addTo(api);
    OptionRoutes.addTo(api);
    new LibraryRoutes(plant).addTo(api);
    AuditRoutes.addTo(api);
    new AccountRoutes(plant, accessControl, webLogins).addTo(api);

    moreRoutes.accept(api);
    OpenApi.addTo(api);
    new FdtRoutes(
            List.of(
                new ProfinetProfile(() -> plant.descriptions().packages().loadResults()),
                new CipProfile()))
        .addTo(api);
    CipDocumentRoutes.addTo(api, plant);
  }

  private static QueuedThreadPool threads() {
    QueuedThreadPool pool = new QueuedThreadPool(MAX_THREADS, 2, 10_000);
    pool.setName("nameplate-http");
    pool.setReservedThreads(0);
    pool.setDaemon(true);
    return pool;
  }

  private ServerConnector connector(org.eclipse.jetty.server.Server jetty, HttpConfiguration http) {
    http.setSendServerVersion(false);
    http.setRequestHeaderSize(32 << 10); // a stream's address lists its parameters
    ServerConnector connector =
        new ServerConnector(
            jetty,
            0,
            1,
            AbstractConnectionFactory.getFactories(
                settings.tls() ? encryption(http) : null, new HttpConnectionFactory(http)));
    try {
      connector.open(socket);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return connector;
  }

  private SslContextFactory.Server encryption(HttpConfiguration http) {
    // Browsers send no name for an IP address, and Guard checks the Host header.
    http.addCustomizer(new SecureRequestCustomizer(false));
    String password = UUID.randomUUID().toString();
    SslContextFactory.Server encryption = new SslContextFactory.Server();
    encryption.setKeyStore(accessControl.certificate().keyStore(password.toCharArray()));
    encryption.setKeyStorePassword(password);
    return encryption;
  }
}
