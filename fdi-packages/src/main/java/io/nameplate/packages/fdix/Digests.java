package io.nameplate.packages.fdix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.crypto.OctetStreamData;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.TransformException;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.spec.C14NMethodParameterSpec;
import org.w3c.dom.Element;

/** The transforms and digests of a package signature's manifest (ISO/IEC 29500-2, 13.2.4). */
final class Digests {
  static final String RELATIONSHIP_TRANSFORM =
      "http://schemas.openxmlformats.org/package/2006/RelationshipTransform";
  static final Set<String> CANONICAL_FORMS =
      Set.of(
          CanonicalizationMethod.INCLUSIVE,
          CanonicalizationMethod.INCLUSIVE_WITH_COMMENTS,
          CanonicalizationMethod.EXCLUSIVE,
          CanonicalizationMethod.EXCLUSIVE_WITH_COMMENTS);

  private static final Map<String, String> ALGORITHMS =
      Map.of(
          DigestMethod.SHA1,
          "SHA-1",
          DigestMethod.SHA256,
          "SHA-256",
          DigestMethod.SHA384,
          "SHA-384",
          DigestMethod.SHA512,
          "SHA-512");

  private Digests() {}

  static byte[] digest(String algorithm, byte[] bytes) throws NoSuchAlgorithmException {
    return MessageDigest.getInstance(ALGORITHMS.getOrDefault(algorithm, algorithm)).digest(bytes);
  }

  static List<Element> relationships(Container.Part part) {
    return PackageXml.all(
        PackageXml.parse(part.name(), part.content().toArray()).getDocumentElement(),
        "Relationship");
  }

  /** The result of the relationship transform: the chosen ones by Id, and nothing else. */
  static byte[] select(List<Element> chosen) {
    return chosen.stream()
        .sorted(Comparator.comparing(each -> each.getAttribute("Id")))
        .map(
            each ->
                "<Relationship Id=\"%s\" Target=\"%s\" TargetMode=\"%s\" Type=\"%s\"/>"
                    .formatted(
                        PackageXml.escape(each.getAttribute("Id")),
                        PackageXml.escape(each.getAttribute("Target")),
                        each.hasAttribute("TargetMode")
                            ? PackageXml.escape(each.getAttribute("TargetMode"))
                            : "Internal",
                        PackageXml.escape(each.getAttribute("Type"))))
        .collect(
            joining(
                "",
                "<Relationships xmlns=\"" + Container.RELATIONSHIPS_NAMESPACE + "\">",
                "</Relationships>"))
        .getBytes(UTF_8);
  }

  static byte[] canonical(String algorithm, String part, byte[] xml)
      throws GeneralSecurityException {
    if (!CANONICAL_FORMS.contains(algorithm)) {
      throw new NoSuchAlgorithmException(
          "the transform " + algorithm + " is not allowed in a package");
    }
    PackageXml.parse(part, xml); // our limits, before the JDK parses it
    try {
      CanonicalizationMethod method =
          XMLSignatureFactory.getInstance("DOM")
              .newCanonicalizationMethod(algorithm, (C14NMethodParameterSpec) null);
      return ((OctetStreamData)
              method.transform(new OctetStreamData(new ByteArrayInputStream(xml)), null))
          .getOctetStream()
          .readAllBytes();
    } catch (TransformException | IOException invalid) {
      throw new GeneralSecurityException(invalid.getMessage(), invalid);
    }
  }
}
