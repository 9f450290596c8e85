package io.nameplate.packages.cip;

import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.Attachment;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFormat;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.eds.Eds;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/** An EDS, with the EDDL file of the same base name if there is one. */
public final class EdsFormat implements DescriptionFormat {
  @Override
  public List<String> extensions() {
    return List.of("eds");
  }

  @Override
  public LoadResult read(Input file) {
    DescriptionBuilder builder = new DescriptionBuilder(file.path(), file.folder());
    return builder.resultOf(List.of(builder.eds(file.content())));
  }

  @Override
  public boolean isCutFrom(Description before, Description after) {
    String whole = Eds.textOf(before).map(SourceText::text).orElse("").strip();
    String start = Eds.textOf(after).map(SourceText::text).orElse("").strip();
    return after.kind() == Description.Kind.EDS
        && whole.startsWith(start)
        && whole.indexOf(';', start.length()) >= 0;
  }

  @Override
  public Optional<Description> generic(String protocol) {
    return protocol.equals(DeviceIdentity.DEFAULT_PROTOCOL)
        ? Optional.of(GenericDescription.DESCRIPTION)
        : Optional.empty();
  }

  @Override
  public Optional<Attachment> iconOf(Description description) {
    return Eds.of(description)
        .flatMap(eds -> icon(eds.file().value("Device", "IconContents").text()));
  }

  private static Optional<Attachment> icon(String base64) {
    try {
      return Optional.of(Bytes.copyOf(Base64.getMimeDecoder().decode(base64)))
          .filter(bytes -> !bytes.isEmpty())
          .map(bytes -> new Attachment(Attachment.Kind.IMAGE, "icon.ico", "image/x-icon", bytes));
    } catch (IllegalArgumentException broken) {
      return Optional.empty();
    }
  }
}
