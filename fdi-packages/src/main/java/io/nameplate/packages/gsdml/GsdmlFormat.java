package io.nameplate.packages.gsdml;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.packages.Attachment;
import io.nameplate.packages.ContentId;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFormat;
import io.nameplate.packages.Folder;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.fdix.Signature;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.SlotContent;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A GSDML file. Its own description has no parameters, since those follow from what is plugged. */
public final class GsdmlFormat implements DescriptionFormat {
  private static final DeviceDescription NO_PARAMETERS =
      new DeviceDescription(List.of(), List.of(), List.of(), Map.of());

  /** Only the name holds the file's date. */
  private static final Pattern NAME =
      Pattern.compile("(?i)gsdml-v(\\d{1,2})\\.(\\d{1,2})-.*?-(\\d{8})(?:-(\\d{6}))?(?!\\d)");

  /** Those that are looked for in files of their own. */
  private static final List<String> LANGUAGES =
      List.of("de", "es", "fr", "it", "ja", "pt", "ru", "zh");

  private static final String LANGUAGE_ROOT = "ExternalTextDocument";
  private static final Pattern LANGUAGE_NAME = Pattern.compile("(?i)-Text-[a-z]{2}\\.xml$");

  @Override
  public List<String> extensions() {
    return List.of("xml");
  }

  /** By its name too, so that a damaged file is reported and not passed over. */
  @Override
  public boolean takes(String fileName, Bytes content) {
    return !XmlFile.beginsWith(content, LANGUAGE_ROOT)
        && !LANGUAGE_NAME.matcher(fileName).find()
        && (XmlFile.beginsWith(content, "profibus.com/GSDML")
            || (fileName.toLowerCase(Locale.ROOT).startsWith("gsdml-")
                && !XmlFile.beginsWith(content, "<IODevice")));
  }

  @Override
  public LoadResult read(Input input) {
    String fileName = Folder.fileName(input.path());
    XmlFile file = new XmlFile(input.path(), input.content());
    ContentId id = new ContentId().add(input.content().toArray());
    Gsdml gsdml = GsdmlReader.read(file, languagesBeside(fileName, input.folder(), file, id));
    List<Attachment> attachments =
        new ArrayList<>(
            List.of(
                new Attachment(
                    Attachment.Kind.PROTOCOL_SUPPORT,
                    fileName,
                    "application/xml",
                    input.content())));
    picture(file, input.folder())
        .ifPresent(
            found -> {
              attachments.add(
                  new Attachment(
                      Attachment.Kind.IMAGE,
                      Folder.fileName(found.path()),
                      "image/bmp",
                      found.content()));
              id.add(found.content().toArray());
            });
    String name = gsdml.modules().get(0).name().text();
    Description description =
        new Description(
            id.named(name),
            Description.Kind.OTHER,
            fileName,
            new Description.Product(
                SlotContent.PROTOCOL,
                gsdml.vendorId(),
                null,
                gsdml.deviceId(),
                0,
                0,
                gsdml.vendorName(),
                name,
                false),
            Set.of(),
            versionIn(fileName),
            NO_PARAMETERS,
            attachments,
            Signature.NONE,
            gsdml);
    return new LoadResult(input.path(), List.of(description), file.warnings());
  }

  @Override
  public Optional<Description> generic(String protocol) {
    return Optional.of(protocol)
        .filter(SlotContent.PROTOCOL::equals)
        .map(
            own ->
                new Description(
                    "Generic-" + own,
                    Description.Kind.GENERIC,
                    "generic",
                    new Description.Product(own, 0, null, 0, 0, 0, "", "PROFINET device", false),
                    Set.of(),
                    List.of(1),
                    NO_PARAMETERS,
                    List.of(),
                    Signature.NONE,
                    Gsdml.EMPTY));
  }

  /** The date, the time, and then the version of GSDML, in which 2.4 comes after 2.35. */
  private static List<Integer> versionIn(String fileName) {
    Matcher name = NAME.matcher(fileName);
    return !name.find()
        ? List.of(0)
        : Stream.of(
                name.group(3),
                requireNonNullElse(name.group(4), "0"),
                name.group(1),
                (name.group(2) + "0").substring(0, 2))
            .map(Integer::valueOf)
            .toList();
  }

  private static List<XmlElement> languagesBeside(
      String fileName, Folder folder, XmlFile main, ContentId id) {
    List<XmlElement> languages = new ArrayList<>();
    for (String name : LANGUAGES.stream().flatMap(each -> namesOf(fileName, each)).toList()) {
      try {
        folder
            .read(name)
            .ifPresent(
                content -> {
                  languages.addAll(new XmlFile(name, content).root().all("Language"));
                  id.add(content.toArray());
                });
      } catch (RefusedException fault) {
        main.warn(XmlElement.NONE, "its texts in " + name + " are left out: " + fault.getMessage());
      }
    }
    return languages;
  }

  private static Stream<String> namesOf(String fileName, String language) {
    String text = fileName.replaceFirst("(?i)\\.xml$", "-Text-" + language + "$0");
    return Stream.of(
        fileName.replaceFirst("(?i)\\.xml$", "-" + language + "$0"), text, language + "/" + text);
  }

  /** That of the first head. The others may be those of modules. */
  private static Optional<Folder.File> picture(XmlFile file, Folder folder) {
    XmlElement process = file.root().first("ProfileBody", "ApplicationProcess");
    String id =
        process
            .first("DeviceAccessPointList", "DeviceAccessPointItem", "Graphics", "GraphicItemRef")
            .text("GraphicItemTarget");
    try {
      return process.all("GraphicsList", "GraphicItem").stream()
          .filter(each -> id.isEmpty() || each.text("ID").equals(id))
          .findFirst()
          .map(each -> each.text("GraphicFile"))
          .filter(name -> !name.isEmpty() && name.length() < 255)
          .flatMap(name -> folder.include(name.replaceFirst("(?i)\\.bmp$", "") + ".bmp"));
    } catch (RefusedException fault) {
      file.warn(XmlElement.NONE, "its picture is left out: " + fault.getMessage());
      return Optional.empty();
    }
  }
}
