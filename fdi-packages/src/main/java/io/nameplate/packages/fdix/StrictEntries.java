package io.nameplate.packages.fdix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.poi.openxml4j.opc.PackageNamespaces;
import org.apache.poi.openxml4j.util.ZipEntrySource;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * A package's entries in the strict form that POI demands. .NET and plain ZIP tools write more
 * freely: names and targets with nothing escaped, blanks in a content type, and entries that have
 * none. Those are no parts, so they are left out.
 */
final class StrictEntries implements ZipEntrySource {
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");
  private static final Pattern ABSOLUTE =
      Pattern.compile("\\p{Alpha}[\\p{Alnum}+.-]*:.*", Pattern.DOTALL);

  /** Signatures cover the entries as they are, so these are for POI alone. */
  private final Map<String, byte[]> entries = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private final Set<String> typedExtensions = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<String> typedParts = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<String> fileNames = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  /** {@code files} are by part name, and were unpacked under our limits; POI's are global. */
  StrictEntries(Map<String, byte[]> files) {
    String types = "/" + Container.CONTENT_TYPES;
    files.keySet().forEach(name -> fileNames.add(fileName(name)));
    entries.put(Container.CONTENT_TYPES, contentTypes(requireNonNull(files.get(types))));
    files.forEach(
        (name, content) -> {
          if (!name.equalsIgnoreCase(types) && isTyped(name)) {
            // All else that POI parses is the core properties, which an FDI reader skips.
            entries.put(
                escape(name).substring(1),
                name.toLowerCase(Locale.ROOT).endsWith(".rels")
                    ? relationships(name, content)
                    : "<coreProperties/>".getBytes(UTF_8));
          }
        });
  }

  /** Undoes percent escapes; a percent sign that starts none stands for itself. */
  static String unescape(String name) {
    return ESCAPES
        .matcher(name)
        .replaceAll(run -> Matcher.quoteReplacement(URLDecoder.decode(run.group(), UTF_8)));
  }

  /** A content type without the blanks that may stand around its parameters. */
  static String compact(String contentType) {
    return Stream.of(contentType.split(";", -1))
        .map(each -> Stream.of(each.split("=", 2)).map(String::strip).collect(joining("=")))
        .filter(each -> !each.isEmpty())
        .collect(joining(";"));
  }

  @Override
  public java.util.Enumeration<ZipArchiveEntry> getEntries() {
    return Collections.enumeration(entries.keySet().stream().map(ZipArchiveEntry::new).toList());
  }

  @Override
  public @Nullable ZipArchiveEntry getEntry(String path) {
    return entries.containsKey(path) ? new ZipArchiveEntry(path) : null;
  }

  @Override
  public InputStream getInputStream(ZipArchiveEntry entry) {
    return new ByteArrayInputStream(requireNonNull(entries.get(entry.getName())));
  }

  @Override
  public void close() {}

  @Override
  public boolean isClosed() {
    return false;
  }

  private boolean isTyped(String name) {
    String file = fileName(name);
    int dot = file.lastIndexOf('.');
    return typedParts.contains(name)
        || (dot >= 0 && typedExtensions.contains(file.substring(dot + 1)));
  }

  private byte[] contentTypes(byte[] content) {
    Element root = PackageXml.parse(Container.CONTENT_TYPES, content).getDocumentElement();
    StringBuilder xml = new StringBuilder();
    for (Element each : PackageXml.children(root, "Default")) {
      String extension = unescape(each.getAttribute("Extension"));
      String type = compact(each.getAttribute("ContentType"));
      if (!type.isEmpty()) {
        typedExtensions.add(extension);
        xml.append(element("Default", "Extension", escape(extension), "ContentType", type));
      }
    }
    for (Element each : PackageXml.children(root, "Override")) {
      String name = unescape(each.getAttribute("PartName").replace('\\', '/'));
      String type = compact(each.getAttribute("ContentType"));
      if (!type.isEmpty()) {
        typedParts.add(name);
        xml.append(element("Override", "PartName", escape(name), "ContentType", type));
      }
    }
    return document("Types", PackageNamespaces.CONTENT_TYPES, xml);
  }

  private byte[] relationships(String name, byte[] content) {
    StringBuilder xml = new StringBuilder();
    for (Element each :
        PackageXml.children(
            PackageXml.parse(name.substring(1), content).getDocumentElement(), "Relationship")) {
      String target = each.getAttribute("Target").replace('\\', '/');
      String mode = each.getAttribute("TargetMode");
      boolean outside =
          !(mode.isEmpty() || mode.equalsIgnoreCase("Internal"))
              || ABSOLUTE.matcher(target).matches();
      // A number sign starts a fragment, unless a file is so named.
      String path =
          fileNames.contains(fileName(unescape(target))) ? target : target.split("[#?]", 2)[0];
      xml.append(
          element(
              "Relationship",
              "Id",
              each.getAttribute("Id"),
              "Type",
              each.getAttribute("Type"),
              "Target",
              escape(unescape(path)),
              "TargetMode",
              outside ? "External" : "Internal"));
    }
    return document("Relationships", Container.RELATIONSHIPS_NAMESPACE, xml);
  }

  private static String escape(String name) {
    return URLEncoder.encode(name, UTF_8)
        .replace("+", "%20")
        .replace("%2F", "/")
        .replace("%7E", "~");
  }

  private static String fileName(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  /** {@code attributes} are names and values in turn. */
  private static String element(String name, String... attributes) {
    StringBuilder xml = new StringBuilder("<" + name);
    for (int i = 0; i < attributes.length; i += 2) {
      xml.append(" %s=\"%s\"".formatted(attributes[i], PackageXml.escape(attributes[i + 1])));
    }
    return xml + "/>";
  }

  private static byte[] document(String root, String namespace, CharSequence children) {
    return "<%s xmlns=\"%s\">%s</%1$s>".formatted(root, namespace, children).getBytes(UTF_8);
  }
}
