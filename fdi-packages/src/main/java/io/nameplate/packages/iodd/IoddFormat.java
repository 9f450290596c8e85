package io.nameplate.packages.iodd;

import io.nameplate.packages.Attachment;
import io.nameplate.packages.ContentId;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFormat;
import io.nameplate.packages.Folder;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.fdix.Signature;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import io.nameplate.packages.input.XmlTexts;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.iolink.Isdu;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An IODD of version 1.0.1 or 1.1, with the languages and pictures beside it. */
public final class IoddFormat implements DescriptionFormat {
  private static final String ROOT = "IODevice";
  private static final Pattern NAME = Pattern.compile("(?i)-IODD1\\.(0\\.1|1)\\.xml$");
  private static final Pattern DATE = Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");
  private static final Bytes PNG = Bytes.hex("89 50 4E 47");
  private static final int MAX_PICTURES = 16;
  private static final int MAX_PICTURE_BYTES = 4 << 20;
  private static final int MAX_LANGUAGE_FILES = 50;

  @Override
  public List<String> extensions() {
    return List.of("xml");
  }

  /** By its name too, so that a damaged file is reported and not passed over. */
  @Override
  public boolean takes(String fileName, Bytes content) {
    return NAME.matcher(fileName).find()
        || (XmlFile.rootName(content).equals(ROOT)
            && XmlFile.beginsWith(content, "io-link.com/IODD"));
  }

  @Override
  public LoadResult read(Input input) {
    String fileName = Folder.fileName(input.path());
    XmlFile file = new XmlFile(input.path(), input.content());
    XmlElement identity = file.root().first("ProfileBody", "DeviceIdentity");
    XmlElement function = file.root().first("ProfileBody", "DeviceFunction");
    if (!file.root().name().equals(ROOT) || !identity.isPresent() || !function.isPresent()) {
      throw file.refuse(
          file.root(),
          "it has no IODevice with a DeviceIdentity and a DeviceFunction, and so is no IODD");
    }
    int vendorId = idOf(file, identity, "vendorId", 0xFFFF);
    int deviceId = idOf(file, identity, "deviceId", 0xFF_FFFF);
    ContentId id = new ContentId().add(input.content().toArray());
    XmlTexts texts =
        new XmlTexts(
            file,
            new XmlTexts.Keys("textId", "id", "value"),
            file.root().first("ExternalTextCollection"),
            languagesBeside(fileName, input.folder(), file, id));
    IoddCompiler compiler = new IoddCompiler(file, texts, function);
    List<Attachment> attachments = new ArrayList<>();
    attachments.add(
        new Attachment(
            Attachment.Kind.PROTOCOL_SUPPORT, fileName, "application/xml", input.content()));
    for (Attachment picture : pictures(file, identity, input.folder())) {
      attachments.add(picture);
      id.add(picture.content().toArray());
    }
    String name = productName(identity, texts);
    Description description =
        new Description(
            id.named(name),
            Description.Kind.OTHER,
            fileName,
            new Description.Product(
                Isdu.PROTOCOL,
                vendorId,
                null,
                deviceId,
                1,
                revisionOf(file, input.content()),
                XmlTexts.shortened(identity.text("vendorName").strip(), 255),
                name,
                compiler.isSafety()),
            Set.of(),
            versionOf(file.root().first("DocumentInfo")),
            compiler.model(),
            attachments,
            Signature.NONE,
            compiler.source());
    return new LoadResult(input.path(), List.of(description), file.warnings());
  }

  @Override
  public Optional<Description> generic(String protocol) {
    return protocol.equals(Isdu.PROTOCOL)
        ? Optional.of(GenericSensor.describe())
        : Optional.empty();
  }

  private static int idOf(XmlFile file, XmlElement identity, String key, int max) {
    try {
      return (int) XmlTexts.number(identity, key, max);
    } catch (IllegalArgumentException fault) {
      throw file.refuse(identity, String.valueOf(fault.getMessage()));
    }
  }

  /** Version 1.0.1 names only the variants. */
  private static String productName(XmlElement identity, XmlTexts texts) {
    XmlElement variant = identity.first("DeviceVariantCollection", "DeviceVariant");
    return XmlTexts.shortened(
        Stream.of(identity.first("DeviceName"), variant.first("Name"), variant.first("ProductName"))
            .map(each -> texts.of(each).text())
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElse(variant.text("productId").strip()),
        255);
  }

  /** The low digit of the IO-Link revision that the file is for. */
  private static int revisionOf(XmlFile file, Bytes content) {
    String stated = file.root().first("CommNetworkProfile").text("iolinkRevision").strip();
    return (stated.isEmpty() ? XmlFile.beginsWith(content, "IODD/2009/11") : stated.endsWith("1.0"))
        ? 0
        : 1;
  }

  /** The release date, and then the numbers of the version. */
  private static List<Integer> versionOf(XmlElement info) {
    Matcher date = DATE.matcher(info.text("releaseDate"));
    return Stream.concat(
            Stream.of(date.find() ? date.group().replace("-", "") : "0"),
            NUMBER.matcher(info.text("version")).results().limit(3).map(found -> found.group()))
        .map(Integer::valueOf)
        .toList();
  }

  private static List<XmlElement> languagesBeside(
      String fileName, Folder folder, XmlFile main, ContentId id) {
    Pattern own =
        Pattern.compile(
            "(?i)" + Pattern.quote(fileName.replaceFirst("(?i)\\.xml$", "")) + "-[a-z]{2}\\.xml");
    List<XmlElement> languages = new ArrayList<>();
    for (String name :
        folder.names().stream().filter(own.asMatchPredicate()).limit(MAX_LANGUAGE_FILES).toList()) {
      try {
        Bytes content = folder.include(name).map(Folder.File::content).orElse(Bytes.EMPTY);
        FileLimits.checkSize("the file", content.size(), FileLimits.XML_BYTES);
        languages.addAll(new XmlFile(name, content).root().all("Language"));
        id.add(content.toArray());
      } catch (RefusedException fault) {
        main.warn(XmlElement.NONE, "its texts in " + name + " are left out: " + fault.getMessage());
      }
    }
    return languages;
  }

  /** The device's pictures, then its icons, its connectors and its maker's logo. */
  private static List<Attachment> pictures(XmlFile file, XmlElement identity, Folder folder) {
    List<XmlElement> variants = identity.all("DeviceVariantCollection", "DeviceVariant");
    List<XmlElement> connections =
        file.root().all("CommNetworkProfile", "TransportLayers", "PhysicalLayer", "Connection");
    List<String> names =
        Stream.of(
                variants.stream().map(each -> each.text("deviceSymbol")),
                variants.stream().map(each -> each.text("deviceIcon")),
                connections.stream().map(each -> each.text("connectionSymbol")),
                Stream.of(identity.first("VendorLogo").text("name")))
            .flatMap(each -> each)
            .map(String::strip)
            .filter(name -> !name.isEmpty() && name.length() < 255)
            .distinct()
            .limit(MAX_PICTURES)
            .toList();
    Map<String, Attachment> pictures = new LinkedHashMap<>();
    for (String name : names) {
      try {
        folder
            .include(name)
            .map(IoddFormat::picture)
            .ifPresent(found -> pictures.putIfAbsent(found.name().toLowerCase(Locale.ROOT), found));
      } catch (RefusedException fault) {
        file.warn(XmlElement.NONE, "its picture " + name + " is left out: " + fault.getMessage());
      }
    }
    return List.copyOf(pictures.values());
  }

  /** By its content, so that an IODD cannot have any other file beside it served. */
  private static Attachment picture(Folder.File found) {
    Bytes content = found.content();
    FileLimits.checkSize("it", content.size(), MAX_PICTURE_BYTES);
    if (!content.slice(0, Math.min(content.size(), PNG.size())).equals(PNG)) {
      throw new RefusedException("it is no PNG file");
    }
    return new Attachment(
        Attachment.Kind.IMAGE, Folder.fileName(found.path()), "image/png", content);
  }
}
