package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.eds.EdsFile.Entry;
import io.nameplate.packages.eds.EdsFile.Field;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives the entries of an {@link EdsFile} their meaning. */
final class EdsReader {
  private static final String DEVICE = "Device";
  private static final String PARAMS = "Params";
  private static final String PARAM_CLASS = "ParamClass";
  private static final int FIRST_MEMBER = 7;
  private static final int ELEMENT_BITS = 8;
  private static final int DIRECT = 1 << 11;
  private static final Pattern PIECE = Pattern.compile("(\\w+) ?: ?(\\d{1,6})( ?: ?\\d+)?");

  private final EdsFile file;
  private final EdsWarnings edsWarnings;
  private final Map<Keyword, Param> params = new LinkedHashMap<>();
  private final PathReader paths = new PathReader(params);
  private final ConnectionReader connections = new ConnectionReader(params, paths);
  private long elements;

  private EdsReader(EdsFile file, EdsWarnings edsWarnings) {
    this.file = file;
    this.edsWarnings = edsWarnings;
  }

  static Eds read(SourceText source) {
    OtherFormats.refuse(source.text());
    EdsWarnings edsWarnings = new EdsWarnings(source);
    return new EdsReader(EdsParser.parse(source, edsWarnings), edsWarnings).eds(source);
  }

  /** The entries of a section that have one of these kinds of keyword; the first of each counts. */
  static Map<Keyword, Entry> numbered(
      EdsFile file, EdsWarnings edsWarnings, String section, String... kinds) {
    Map<Keyword, Entry> found = new LinkedHashMap<>();
    for (Entry entry : file.entries(section)) {
      Keyword keyword = Keyword.parse(entry.keyword()).orElse(null);
      if (keyword != null
          && List.of(kinds).contains(keyword.kind())
          && found.putIfAbsent(keyword, entry) != null) {
        edsWarnings.warn(
            entry.offset(), keyword + " is defined again; the first definition is used");
      }
    }
    return found;
  }

  private Map<Keyword, Entry> numbered(String section, String... kinds) {
    return numbered(file, edsWarnings, section, kinds);
  }

  private Eds eds(SourceText source) {
    Map<Keyword, Entry> connectionEntries = numbered("Connection Manager", "Connection");
    Map<Keyword, Entry> ioEntries = numbered("IO_Info", "Input", "Output");
    if (connectionEntries.size() + ioEntries.size() > FileLimits.CONNECTIONS) {
      throw new RefusedException(
          "the file has more than the limit of " + FileLimits.CONNECTIONS + " connections");
    }
    Eds.Device device = device(connectionEntries.values());
    readParams();
    Map<Keyword, Header> links = links();
    TypeSelectors.apply(params, links, edsWarnings);
    Map<Keyword, Assembly> assemblies = new LinkedHashMap<>();
    numbered("Assembly", Keyword.ASSEM, Keyword.ASSEM_EXA)
        .forEach((keyword, entry) -> assemblies.put(keyword, assembly(keyword, entry)));
    for (String section : List.of("Assembly", PARAMS)) {
      numbered(section, "Array")
          .forEach((keyword, entry) -> assemblies.put(keyword, array(keyword, entry)));
    }
    Map<Keyword, EdsVariant> variants = new LinkedHashMap<>();
    numbered("Assembly", "Variant", "VariantExa", EdsVariant.BIT_STRING)
        .forEach(
            (keyword, entry) ->
                variants.put(
                    keyword,
                    EdsVariant.read(
                        keyword, entry, field -> member(entry, Field.EMPTY, field), edsWarnings)));
    List<EdsConnection> all = new ArrayList<>();
    connectionEntries.forEach((keyword, entry) -> all.add(connections.read(keyword, entry)));
    ioEntries.forEach((keyword, entry) -> all.add(connections.readIo(keyword, entry)));
    return new Eds(
        source,
        file,
        device,
        Collections.unmodifiableMap(params),
        Collections.unmodifiableMap(links),
        Collections.unmodifiableMap(assemblies),
        Collections.unmodifiableMap(variants),
        List.copyOf(all),
        edsWarnings.warnings());
  }

  private Eds.Device device(Collection<Entry> connectionEntries) {
    if (file.entries(DEVICE).isEmpty()) {
      throw new RefusedException("this is not an EDS: it has no [Device] section");
    }
    boolean safety =
        file.entries("Device Classification").stream()
                .flatMap(entry -> entry.fields().stream())
                .anyMatch(field -> field.text().toLowerCase(Locale.ROOT).contains("safety"))
            || file.sections().stream()
                .anyMatch(section -> section.name().regionMatches(true, 0, "Safety", 0, 6))
            || file.value(PARAM_CLASS, "SafetyCfgAssembly").count(0xFFFF).orElse(0L) != 0
            || connectionEntries.stream().anyMatch(ConnectionReader::isSafety);
    return new Eds.Device(
        identity("VendCode"),
        identity("ProdType"),
        identity("ProdCode"),
        identity("MajRev"),
        file.value(DEVICE, "MinRev").count(0xFFFF).orElse(0L).intValue(),
        file.value(DEVICE, "VendName").text().strip(),
        file.value(DEVICE, "ProdName").text().strip(),
        safety);
  }

  private int identity(String keyword) {
    Entry entry =
        file.entry(DEVICE, keyword)
            .orElseThrow(() -> new RefusedException("the [Device] section lacks " + keyword));
    for (Entry other : file.entries(DEVICE)) {
      if (other.keyword().equalsIgnoreCase(keyword)
          && !other.field(1).count(0xFFFF).equals(entry.field(1).count(0xFFFF))) {
        throw edsWarnings.refuse(
            other.offset(),
            "the file gives a second " + keyword + "; each device needs a file of its own");
      }
    }
    return entry
        .field(1)
        .count(0xFFFF)
        .orElseThrow(
            () -> edsWarnings.refuse(entry.offset(), keyword + " must be a number from 0 to 65535"))
        .intValue();
  }

  private void readParams() {
    Map<Keyword, Entry> entries = numbered(PARAMS, Keyword.PARAM);
    Map<Keyword, Entry> enums = numbered(PARAMS, "Enum");
    Map<Keyword, Entry> oldEnums = numbered("EnumPar", Keyword.PARAM, "Enum");
    entries.forEach(
        (keyword, entry) -> {
          Keyword own = new Keyword("Enum", keyword.number());
          Entry pairs = enums.getOrDefault(own, oldEnums.get(own));
          List<Field> names =
              pairs != null ? pairs.fields() : numberedTexts(oldEnums.get(keyword), entry);
          params.put(
              keyword, new ParamReader(keyword, entry, edsWarnings).read(names, entries.keySet()));
        });
  }

  /** {@code [EnumPar]} lists texts alone, for the values from the Param's minimum up. */
  private static List<Field> numberedTexts(@Nullable Entry texts, Entry param) {
    List<Field> pairs = new ArrayList<>();
    long value = param.field(ParamReader.MIN).number().orElse(BigDecimal.ZERO).longValue();
    for (Field text : texts == null ? List.<Field>of() : texts.fields()) {
      pairs.add(new Field(Long.toString(value++), false));
      pairs.add(text);
    }
    return pairs;
  }

  private Map<Keyword, Header> links() {
    boolean hasInstances = file.value(PARAM_CLASS, "Descriptor").count(0xFFFF).orElse(0L) % 2 == 1;
    long instances =
        hasInstances ? file.value(PARAM_CLASS, "MaxInst").count(0xFFFF_FFFFL).orElse(0L) : 0;
    Map<Keyword, Header> links = new LinkedHashMap<>();
    for (Param param : params.values()) {
      int number = param.keyword().number();
      Header link = path(param.keyword(), param.entry(), ParamReader.LINK_PATH, true);
      if (link == null
          && number >= 1
          && number <= instances
          && !param.is(Param.Flag.NOT_ADDRESSABLE)) {
        link = PathReader.parameterInstance(number);
      }
      if (link != null) {
        links.put(param.keyword(), link);
      }
    }
    return links;
  }

  private @Nullable Header path(Keyword owner, Entry entry, int position, boolean packed) {
    Field path = entry.field(position);
    if (path.isEmpty()) {
      return null;
    }
    Optional<Header> header = paths.attribute(path.text(), packed);
    if (header.isEmpty()) {
      edsWarnings.warn(
          entry.offset(), "the path of " + owner + " does not name one attribute, and is ignored");
    }
    return header.orElse(null);
  }

  private Assembly assembly(Keyword keyword, Entry entry) {
    List<Assembly.Member> members = new ArrayList<>();
    for (int i = FIRST_MEMBER; i <= entry.fields().size(); i += 2) {
      if (!entry.field(i).isEmpty() || !entry.field(i + 1).isEmpty()) {
        members.add(member(entry, entry.field(i), entry.field(i + 1)));
      }
    }
    ByteSize size = connections.size(entry.field(3));
    if (size != null && size.min() > FileLimits.ASSEMBLY_BYTES) {
      throw edsWarnings.refuse(
          entry.offset(),
          keyword + " is larger than the limit of " + FileLimits.ASSEMBLY_BYTES + " bytes");
    }
    return new Assembly(
        keyword,
        entry.offset(),
        entry.field(1).text().strip(),
        path(keyword, entry, 2, false),
        size,
        members,
        (entry.field(4).count(0xFFFF).orElse(0L) & DIRECT) != 0);
  }

  private Assembly array(Keyword keyword, Entry entry) {
    long length = 1;
    long dimensions = entry.field(ELEMENT_BITS + 2).count(entry.fields().size()).orElse(1L);
    for (int i = 1; i <= dimensions; i++) {
      length =
          Math.min(
              length * entry.field(ELEMENT_BITS + 2 + i).count(Integer.MAX_VALUE).orElse(0L),
              Integer.MAX_VALUE);
    }
    elements += length;
    if (elements > FileLimits.MEMBERS) {
      throw edsWarnings.refuse(
          entry.offset(),
          "the arrays have more than the limit of " + FileLimits.MEMBERS + " members");
    }
    Field bits = entry.field(ELEMENT_BITS);
    Field type = entry.field(ELEMENT_BITS + 1);
    // A type code says only how wide an element is, and a length that is no number nothing at all.
    List<Assembly.Member> members =
        length == 0
            ? List.of(new Assembly.Member(null, null, null, null))
            : Collections.nCopies(
                (int) length, member(entry, bits, type.number().isPresent() ? Field.EMPTY : type));
    return new Assembly(
        keyword,
        entry.offset(),
        entry.field(1).text().strip(),
        path(keyword, entry, 2, false),
        null,
        members);
  }

  private Assembly.Member member(Entry entry, Field size, Field reference) {
    Integer bits = size.count(Integer.MAX_VALUE).map(Long::intValue).orElse(null);
    if (bits == null && !size.isEmpty()) {
      return new Assembly.Member(null, null, null, null);
    }
    Matcher piece = PIECE.matcher(reference.text());
    boolean isPiece = piece.matches();
    Keyword keyword = Keyword.parse(isPiece ? piece.group(1) : reference.text()).orElse(null);
    Long constant = reference.number().map(BigDecimal::longValue).orElse(null);
    if (keyword == null && constant == null && !reference.isEmpty()) {
      edsWarnings.warn(
          entry.offset(),
          entry.keyword()
              + " has the member '"
              + reference.text()
              + "', which is left undescribed");
    }
    return new Assembly.Member(
        bits, keyword, isPiece ? Integer.valueOf(piece.group(2)) : null, constant);
  }
}
