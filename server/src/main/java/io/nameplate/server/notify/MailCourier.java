package io.nameplate.server.notify;

import static java.util.stream.Collectors.joining;

import io.nameplate.server.config.NotifyEntry;
import io.netty.util.NetUtil;
import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.Authenticator;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.PasswordAuthentication;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands messages to a mail server, as plain text. */
final class MailCourier implements Courier {
  static final int TLS_PORT = 465;
  private static final Logger log = LoggerFactory.getLogger(MailCourier.class);
  private static final int MAX_TEXT = 50_000;
  private static final int MAX_REPLY = 200;

  private final NotifyEntry.Mail mail;
  private final SSLContext tls;
  private final Encryption encryption;
  private final Duration limit;
  private final Set<LimitedSocket> open = ConcurrentHashMap.newKeySet();

  enum Encryption {
    STARTTLS_IF_OFFERED,
    STARTTLS,
    FROM_THE_START;

    static Encryption of(NotifyEntry.Mail mail, boolean ownTrust) {
      if (mail.port() == TLS_PORT) {
        return FROM_THE_START;
      }
      return mail.user() != null || ownTrust ? STARTTLS : STARTTLS_IF_OFFERED;
    }
  }

  MailCourier(NotifyEntry.Mail mail, SSLContext tls, Encryption encryption, Duration limit) {
    this.mail = mail;
    this.tls = tls;
    this.encryption = encryption;
    this.limit = limit;
  }

  @Override
  public String name() {
    int others = mail.to().size() - 1;
    return "mail to " + mail.to().get(0) + (others == 0 ? "" : " and " + others + " more");
  }

  /** Not the host, so that what waits is sent once a wrong one has been corrected. */
  @Override
  public String identity() {
    return mail.to().stream().sorted().collect(joining(",", "mail ", ""));
  }

  @Override
  public String send(NoticeMessage message) throws NotDelivered {
    String password = mail.password() == null ? "" : mail.password().read();
    LimitedSocket socket = new LimitedSocket();
    open.add(socket);
    try (socket) {
      socket.endAfter(limit);
      // The library checks the certificate against this address's name, which must be the
      // configured one and not what a reverse look-up gives.
      InetAddress address =
          InetAddress.getByAddress(mail.host(), InetAddress.getByName(mail.host()).getAddress());
      socket.connect(new InetSocketAddress(address, mail.port()));
      return submit(socket, message, password);
    } catch (MessagingException | IOException failure) {
      if (socket.wasLate()) {
        throw NotDelivered.after(limit);
      }
      throw socket.wasFlooded()
          ? new NotDelivered("its answer is too long for a mail server's")
          : NotDelivered.of(failure, words(failure, password));
    } finally {
      open.remove(socket);
    }
  }

  @Override
  public void close() {
    open.forEach(LimitedSocket::close);
  }

  private String submit(Socket socket, NoticeMessage message, String password)
      throws MessagingException, IOException {
    Session session = session(socket.getLocalAddress(), password);
    MimeMessage letter = letter(session, message);
    SMTPTransport smtp = (SMTPTransport) session.getTransport("smtp");
    smtp.connect(encryption == Encryption.FROM_THE_START ? encrypted(socket) : socket);
    try {
      smtp.sendMessage(letter, letter.getAllRecipients());
      return "";
    } catch (SendFailedException failure) {
      if (failure.getValidSentAddresses() == null || failure.getValidSentAddresses().length == 0) {
        throw failure;
      }
      // Sending it again would repeat it to the others for as long as one address is wrong.
      return Stream.of(failure.getInvalidAddresses(), failure.getValidUnsentAddresses())
          .filter(Objects::nonNull)
          .flatMap(Stream::of)
          .map(Object::toString)
          .collect(joining(", ", "the mail server refused ", ""));
    } finally {
      try {
        smtp.close();
      } catch (MessagingException afterwards) {
        log.debug("{}: the connection ended before QUIT", name());
      }
    }
  }

  private Session session(InetAddress local, String password)
      throws MessagingException, IOException {
    Properties settings = new Properties();
    // With these two the library does not look up the machine's own name.
    String literal = NetUtil.toAddressString(local);
    settings.setProperty(
        "mail.smtp.localhost",
        "[" + (local instanceof Inet6Address ? "IPv6:" : "") + literal + "]");
    settings.setProperty("mail.from", address(mail.from()).getAddress());
    settings.setProperty("mail.smtp.host", mail.host());
    settings.setProperty("mail.smtp.auth", String.valueOf(mail.user() != null));
    settings.setProperty("mail.smtp.starttls.enable", "true");
    settings.setProperty(
        "mail.smtp.starttls.required", String.valueOf(encryption == Encryption.STARTTLS));
    settings.setProperty("mail.smtp.ssl.checkserveridentity", "true");
    settings.setProperty("mail.smtp.sendpartial", "true");
    settings.setProperty("mail.smtp.quitwait", "false");
    settings.putAll(Map.of("mail.smtp.ssl.socketFactory", tls.getSocketFactory()));
    return Session.getInstance(
        settings,
        new Authenticator() {
          @Override
          protected PasswordAuthentication getPasswordAuthentication() {
            return new PasswordAuthentication(mail.user(), password);
          }
        });
  }

  private Socket encrypted(Socket plain) throws IOException {
    SSLSocket socket =
        (SSLSocket) tls.getSocketFactory().createSocket(plain, mail.host(), mail.port(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    socket.startHandshake();
    return socket;
  }

  private MimeMessage letter(Session session, NoticeMessage message)
      throws MessagingException, IOException {
    MimeMessage letter = new MimeMessage(session);
    letter.setFrom(address(mail.from()));
    for (String each : mail.to()) {
      letter.addRecipient(Message.RecipientType.TO, address(each));
    }
    // A mail program would decode what follows "=?", line breaks included.
    letter.setSubject(message.subject().replace("=?", "= ?"), "UTF-8");
    letter.setHeader("Auto-Submitted", "auto-generated");
    letter.setText(message.text(MAX_TEXT) + "\n", "UTF-8");
    letter.saveChanges();
    return letter;
  }

  /** Made anew from its parts, which encodes a name that is not ASCII. */
  private static InternetAddress address(String text) throws MessagingException, IOException {
    InternetAddress parsed = new InternetAddress(text, true);
    return new InternetAddress(parsed.getAddress(), parsed.getPersonal(), "UTF-8");
  }

  private static String words(Exception failure, String password) {
    if (failure instanceof AuthenticationFailedException) {
      return "the mail server refused the user or the password";
    }
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    String reply = String.valueOf(cause.getMessage()).strip();
    if (reply.startsWith("STARTTLS is required")) {
      return "the mail server does not offer STARTTLS, so nothing was sent";
    }
    reply = password.isEmpty() ? reply : reply.replace(password, "...");
    return "the mail server did not take it: "
        + reply.substring(0, Math.min(reply.length(), MAX_REPLY));
  }
}
