package io.nameplate.server.web.routes;

import io.nameplate.edd.value.Status;
import io.nameplate.packages.Attachment;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFormats;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.FileReply;
import io.nameplate.server.web.http.Problem;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Pattern;

/** The files that came with a device's description. */
public final class DocumentRoutes {
  private static final Pattern PICTURE = Pattern.compile("image/[a-z0-9.+-]{1,40}");

  private DocumentRoutes() {}

  public static void addTo(Api api) {
    api.get(
        "/devices/{device}/document?name",
        "A file of the description",
        FileReply.class,
        request ->
            reply(
                request.device().binding().description().attachments().stream()
                    .filter(each -> each.name().equals(request.query("name")))
                    .findFirst()
                    .orElseThrow(() -> Problem.notFound("such document"))));
    api.get(
        "/devices/{device}/picture",
        "The package's largest picture, else the icon in the EDS, else 204",
        FileReply.class,
        request ->
            picture(request.device().binding().description())
                .<Object>map(DocumentRoutes::reply)
                .orElse(Status.GOOD));
  }

  private static Optional<Attachment> picture(Description description) {
    return description.attachments().stream()
        .filter(each -> each.kind() == Attachment.Kind.IMAGE)
        .max(Comparator.comparingInt(each -> each.content().size()))
        .or(() -> DescriptionFormats.iconOf(description));
  }

  /**
   * Only a picture keeps its media type, so that no vendor's file can pass for a script of ours.
   */
  private static FileReply reply(Attachment file) {
    return new FileReply(
        file.name(),
        PICTURE.matcher(file.mediaType()).matches() ? file.mediaType() : "application/octet-stream",
        file.content());
  }
}
