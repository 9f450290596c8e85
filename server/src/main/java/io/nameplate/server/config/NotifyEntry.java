package io.nameplate.server.config;

import io.nameplate.host.store.Matter;
import io.nameplate.host.store.Notice;
import io.nameplate.host.store.Placement;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One receiver under {@code notify}.
 *
 * @param events empty for every kind
 * @param areas empty for the whole plant and the server
 * @param trust null to trust the authorities that Java does
 */
public record NotifyEntry(
    Destination destination,
    Set<Matter.Kind> events,
    List<String> areas,
    @Nullable TrustFile trust) {
  private static final Pattern URL = Pattern.compile("://[^\\s']*");

  /** Where the messages go. */
  public sealed interface Destination {}

  /** A URL that stands in the configuration. */
  public record Webhook(WebhookUrl url) implements Destination {}

  /** A URL that stands in a file of its own. */
  public record WebhookFile(SecretFile file) implements Destination {}

  /** {@code user} and {@code password} are both null, or neither is. */
  public record Mail(
      String host,
      int port,
      String from,
      List<String> to,
      @Nullable String user,
      @Nullable SecretFile password)
      implements Destination {
    public Mail {
      to = List.copyOf(to);
    }

    private static Mail read(YamlValue setting, Path folder) {
      Mail mail =
          setting.section(
              keys -> {
                String user = keys.get("user").orNull(YamlValue::text);
                return new Mail(
                    keys.required("host", YamlValue::host),
                    keys.get("port").or(user == null ? 25 : 587, YamlValue::port),
                    keys.required("from", Mail::address),
                    keys.get("to").list(Mail::address),
                    user,
                    keys.get("passwordFile").orNull(file -> SecretFile.of(file, folder)));
              });
      if (mail.to.isEmpty()) {
        throw setting.error("give at least one address under 'to'");
      }
      if ((mail.user == null) != (mail.password == null)) {
        throw setting.error("give both 'user' and 'passwordFile', or neither");
      }
      return mail;
    }

    private static String address(YamlValue setting) {
      String text = setting.text();
      String cause = "";
      try {
        InternetAddress address = new InternetAddress(text, true);
        if (!address.isGroup()
            && address.getAddress().matches("[!-~]+@[!-~]+")
            && text.chars().noneMatch(Character::isISOControl)) {
          return text;
        }
      } catch (AddressException wrong) {
        cause = " (" + String.valueOf(wrong.getMessage()).toLowerCase(Locale.ROOT) + ")";
      }
      throw setting.error(
          "expected one mail address in ASCII, such as ada@example.org, found '"
              + YamlValue.shorten(text)
              + "'"
              + cause);
    }
  }

  /** Certificates of authorities, with the file, line and key that name them. */
  public record TrustFile(Path path, String origin) {
    static TrustFile of(YamlValue file, Path folder) {
      return new TrustFile(file.path(folder), file.place() + ": " + file.key());
    }
  }

  public NotifyEntry {
    events = Set.copyOf(events);
    areas = List.copyOf(areas);
  }

  public boolean wants(Notice notice) {
    return (events.isEmpty() || events.contains(notice.matter().kind()))
        && (areas.isEmpty()
            || areas.stream().anyMatch(area -> Placement.isWithin(notice.area(), area)));
  }

  /** An error quotes what it found, which after a typing slip may be a secret URL. */
  static NotifyEntry read(YamlValue entry, Path folder) {
    return hidingUrls(() -> readQuoting(entry, folder));
  }

  static <T> T hidingUrls(Supplier<T> reader) {
    try {
      return reader.get();
    } catch (ConfigurationException wrong) {
      Matcher url = URL.matcher(String.valueOf(wrong.getMessage()));
      throw url.find() ? new ConfigurationException(url.replaceAll("://...")) : wrong;
    }
  }

  private static NotifyEntry readQuoting(YamlValue entry, Path folder) {
    if (!entry.isSection()) {
      throw entry.error("expected a receiver, as in '- webhook: URL' or '- mail:' with its keys");
    }
    YamlSection keys = entry.keys();
    List<Destination> given = new ArrayList<>();
    keys.get("webhook").or(false, url -> given.add(new Webhook(url.parsed(WebhookUrl::parse))));
    keys.get("webhookFile")
        .or(false, file -> given.add(new WebhookFile(SecretFile.of(file, folder))));
    keys.get("mail").or(false, mail -> given.add(Mail.read(mail, folder)));
    List<Matter.Kind> events = filter(keys.get("events"), NotifyEntry::kind);
    List<String> areas =
        filter(keys.get("areas"), area -> area.parsed(text -> new Placement(text, "").area()));
    TrustFile trust = keys.get("trust").orNull(file -> TrustFile.of(file, folder));
    keys.finish();
    if (given.size() != 1) {
      throw entry.error("give each receiver exactly one of 'webhook', 'webhookFile' and 'mail'");
    }
    return new NotifyEntry(given.get(0), Set.copyOf(events), areas, trust);
  }

  /** An empty list could be meant as all or as none. */
  private static <T> List<T> filter(YamlValue setting, Function<YamlValue, T> reader) {
    List<T> items = setting.list(reader);
    if (items.isEmpty() && setting.isList()) {
      throw setting.error("the list is empty; leave the key out to get all");
    }
    return items;
  }

  private static Matter.Kind kind(YamlValue setting) {
    String[] words = Stream.of(Matter.Kind.values()).map(Matter.Kind::word).toArray(String[]::new);
    return Matter.Kind.valueOf(setting.oneOf(words).toUpperCase(Locale.ROOT));
  }
}
