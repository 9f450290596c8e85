package io.nameplate.packages.fdix;

import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** Judges a package by all its signatures (ISO/IEC 29500-2, clause 13). */
public final class Signatures {
  static final String RELATIONSHIP =
      "http://schemas.openxmlformats.org/package/2006/relationships/digital-signature";
  static final String ORIGIN = RELATIONSHIP + "/origin";
  static final String SIGNATURE = RELATIONSHIP + "/signature";
  static final String CERTIFICATE = RELATIONSHIP + "/certificate";

  private static final String CORE_PROPERTIES = "/metadata/core-properties";

  private final Container container;

  /** The parts that carry the signatures, or that tools change after signing. */
  private final Set<String> exempt = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  private Signatures(Container container) {
    this.container = container;
  }

  /**
   * Throws {@link RefusedException} for a package that was changed after it was signed. Afterwards
   * a signed container holds only what is covered.
   */
  public static Signature verify(Container container, @Nullable Path trustFolder) {
    return new Signatures(container).judge(trustFolder);
  }

  private Signature judge(@Nullable Path trustFolder) {
    List<Container.Part> origins = container.targets(Container.ROOT, ORIGIN);
    List<Container.Part> parts =
        origins.stream()
            .flatMap(origin -> container.targets(origin.name(), SIGNATURE).stream())
            .distinct()
            .toList();
    if (parts.isEmpty()) {
      if (container.parts().stream()
          .anyMatch(part -> part.contentType().contains("digital-signature-xmlsignature"))) {
        throw tampered("its signature is no longer related to it");
      }
      return Signature.NONE;
    }
    if (parts.size() > FileLimits.SIGNATURES) {
      throw new RefusedException(
          "the package has more than the limit of " + FileLimits.SIGNATURES + " signatures");
    }
    List<SignaturePart> all = parts.stream().map(this::intact).toList();
    Stream.of(
            origins.stream(),
            parts.stream(),
            parts.stream().flatMap(part -> container.targets(part.name(), CERTIFICATE).stream()),
            container.targets(Container.ROOT, CORE_PROPERTIES).stream())
        .flatMap(each -> each)
        .filter(part -> all.stream().noneMatch(each -> each.covers(part.name())))
        .forEach(
            part -> exempt.addAll(List.of(part.name(), Container.relationshipsPart(part.name()))));
    uncovered(all)
        .ifPresent(
            what -> {
              throw tampered(what + " was added");
            });

    TrustFolder trust = new TrustFolder(trustFolder);
    List<SignaturePart> trusted =
        all.stream().filter(each -> trust.objection(each).isEmpty()).toList();
    // A registration authority adds its own certificate part, which describes no device.
    container.targets(Container.ROOT, "registrationCert").stream()
        .filter(
            part ->
                !trusted.isEmpty() && trusted.stream().noneMatch(each -> each.covers(part.name())))
        .forEach(part -> exempt.add(part.name()));
    boolean vouched = !trusted.isEmpty() && uncovered(trusted).isEmpty();
    SignaturePart shown =
        vouched
            ? trusted.get(0)
            : all.stream().filter(each -> !trusted.contains(each)).findFirst().orElseThrow();
    container.remove(exempt);
    return new Signature(
        vouched ? Signature.State.TRUSTED : Signature.State.UNTRUSTED,
        shown.signer().getSubjectX500Principal().getName(),
        trust.objection(shown).orElse(""));
  }

  private SignaturePart intact(Container.Part part) {
    try {
      return new SignaturePart(container, part);
    } catch (GeneralSecurityException | IllegalArgumentException broken) {
      throw tampered(String.valueOf(broken.getMessage()));
    }
  }

  /** The first part or relationship that none of some signatures covers. */
  private Optional<String> uncovered(List<SignaturePart> signatures) {
    for (Container.Part part : container.parts()) {
      if (exempt.contains(part.name())) {
        continue;
      }
      if (!part.contentType().equals(Container.RELATIONSHIPS_TYPE)
          || !part.name().contains("/_rels/")
          || !part.name().endsWith(".rels")) {
        if (signatures.stream().noneMatch(each -> each.covers(part.name()))) {
          return Optional.of("the part " + part.name());
        }
        continue;
      }
      for (Element relationship : Digests.relationships(part)) {
        String id = relationship.getAttribute("Id");
        boolean toExempt =
            part.name().equals(Container.relationshipsPart(Container.ROOT))
                && container
                    .target(Container.ROOT, id)
                    .filter(target -> exempt.contains(target.name()))
                    .isPresent();
        if (!toExempt && signatures.stream().noneMatch(each -> each.covers(part.name(), id))) {
          return Optional.of("the relationship " + id + " of " + part.name());
        }
      }
    }
    return Optional.empty();
  }

  private static RefusedException tampered(String cause) {
    return new RefusedException("the package's signature is broken: " + cause);
  }
}
