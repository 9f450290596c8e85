package io.nameplate.packages.cip;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.Attachment;
import io.nameplate.packages.Description;
import io.nameplate.packages.Folder;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.eds.EdsCompiler;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.Arrays;
import java.util.List;

/** An EDS that has been read and compiled. */
public record CompiledEds(
    Attachment file, Eds eds, DeviceDescription model, List<Diagnostic> warnings) {

  /** {@code path} is the name that diagnostics give. */
  public static CompiledEds read(String path, Bytes content) {
    FileLimits.checkSize("the EDS", content.size(), FileLimits.TEXT_BYTES);
    Eds eds = Eds.read(SourceText.decode(path, content.toArray()));
    EdsCompiler.Result result = EdsCompiler.compile(eds);
    Attachment file =
        new Attachment(
            Attachment.Kind.PROTOCOL_SUPPORT, Folder.fileName(path), "text/plain", content);
    return new CompiledEds(file, eds, result.description(), result.warnings());
  }

  /** Numbers with dots between them; anything else counts as 0. */
  static List<Integer> version(String text) {
    return Arrays.stream(text.strip().split("\\.", 5))
        .limit(4)
        .map(each -> each.matches("\\d{1,9}") ? Integer.parseInt(each) : 0)
        .toList();
  }

  List<Integer> version() {
    return version(eds.file().value("File", "Revision").text());
  }

  Description.Product product() {
    Eds.Device device = eds.device();
    return new Description.Product(
        DeviceIdentity.DEFAULT_PROTOCOL,
        device.vendorId(),
        device.deviceType(),
        device.productCode(),
        device.majorRevision(),
        device.minorRevision(),
        device.vendorName(),
        device.productName(),
        device.safety());
  }
}
