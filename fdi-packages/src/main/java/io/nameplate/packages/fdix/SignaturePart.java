package io.nameplate.packages.fdix;

import java.io.ByteArrayInputStream;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SignatureException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import javax.xml.crypto.MarshalException;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.Reference;
import javax.xml.crypto.dsig.XMLSignature;
import javax.xml.crypto.dsig.XMLSignatureException;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMValidateContext;
import org.w3c.dom.Element;

/** One XML signature of a package, found to be intact, and what it covers. */
final class SignaturePart {
  private static final int MAX_REFERENCES = 30;
  private static final int MAX_TRANSFORMS = 2;

  private final Container container;
  private final Element root;
  private final List<X509Certificate> certificates = new ArrayList<>();
  private final Set<String> covered = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<List<String>> coveredRelationships = new HashSet<>();
  private final X509Certificate signer;
  private boolean weak;

  /** Throws if the signature, or anything that it covers, is not as it was signed. */
  SignaturePart(Container container, Container.Part part) throws GeneralSecurityException {
    this.container = container;
    this.root = PackageXml.parse(part.name(), part.content().toArray()).getDocumentElement();
    for (Element info : PackageXml.children(root, "KeyInfo")) {
      for (String encoded : PackageXml.texts(info, "X509Certificate")) {
        addCertificate(Base64.getMimeDecoder().decode(encoded));
      }
    }
    for (Container.Part certificate : container.targets(part.name(), Signatures.CERTIFICATE)) {
      addCertificate(certificate.content().toArray());
    }
    // The signer's is the certificate that issued none of the others.
    this.signer =
        certificates.stream()
            .filter(
                each ->
                    certificates.stream()
                        .noneMatch(
                            other ->
                                !other.equals(each)
                                    && other
                                        .getIssuerX500Principal()
                                        .equals(each.getSubjectX500Principal())))
            .findFirst()
            .orElseThrow(() -> new SignatureException("it comes with no certificate"));
    for (Element object : signedObjects()) {
      for (Element manifest : PackageXml.children(object, "Manifest")) {
        for (Element reference : PackageXml.children(manifest, "Reference")) {
          check(reference);
        }
      }
    }
  }

  X509Certificate signer() {
    return signer;
  }

  List<X509Certificate> certificates() {
    return certificates;
  }

  /** Whether it rests on SHA-1 or MD5, for which forgeries can be made. */
  boolean isWeak() {
    return weak;
  }

  boolean covers(String part) {
    return covered.contains(part);
  }

  boolean covers(String relationshipsPart, String id) {
    return coveredRelationships.contains(List.of(relationshipsPart.toLowerCase(Locale.ROOT), id));
  }

  private void addCertificate(byte[] encoded) throws GeneralSecurityException {
    if (certificates.size() == MAX_REFERENCES) {
      throw new SignatureException("it has too many certificates");
    }
    certificates.add(
        (X509Certificate)
            CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(encoded)));
  }

  /** Checks the signature proper, and gives the elements that it vouches for. */
  private List<Element> signedObjects() throws GeneralSecurityException {
    DOMValidateContext context = new DOMValidateContext(signer.getPublicKey(), root);
    // The JDK's policy would hide whether a SHA-1 signature is intact; our own checks are stricter.
    context.setProperty("org.jcp.xml.dsig.secureValidation", false);
    Map<String, Element> byId = new HashMap<>();
    for (Element element : PackageXml.all(root, "*")) {
      if (element.hasAttribute("Id")) {
        if (byId.put("#" + element.getAttribute("Id"), element) != null) {
          throw new SignatureException("two of its elements have one Id");
        }
        context.setIdAttributeNS(element, null, "Id");
      }
    }
    try {
      XMLSignature signature = unmarshal(context);
      List<Reference> references = signature.getSignedInfo().getReferences();
      List<Element> signed = new ArrayList<>();
      for (Reference reference : references) {
        Element target = byId.get(reference.getURI());
        if (target == null
            || references.size() > MAX_REFERENCES
            || reference.getURI().contains("(")
            || reference.getTransforms().size() > MAX_TRANSFORMS
            || !reference.getTransforms().stream()
                .allMatch(each -> Digests.CANONICAL_FORMS.contains(each.getAlgorithm()))) {
          throw new SignatureException("it refers to something other than its own elements");
        }
        note(reference.getDigestMethod().getAlgorithm());
        signed.add(target);
      }
      note(signature.getSignedInfo().getSignatureMethod().getAlgorithm());
      if (!signature.validate(context)) {
        throw new SignatureException("it does not match its certificate and its own content");
      }
      return signed.stream().distinct().toList();
    } catch (MarshalException | XMLSignatureException invalid) {
      throw new SignatureException(invalid.getMessage(), invalid);
    }
  }

  /** The JDK does not know the manifest's transforms, so it reads the signature without Objects. */
  private XMLSignature unmarshal(DOMValidateContext context) throws MarshalException {
    List<Element> objects = PackageXml.children(root, "Object");
    objects.forEach(root::removeChild);
    XMLSignature signature = XMLSignatureFactory.getInstance("DOM").unmarshalXMLSignature(context);
    objects.forEach(root::appendChild);
    return signature;
  }

  private void check(Element reference) throws GeneralSecurityException {
    String[] uri = reference.getAttribute("URI").split("\\?ContentType=", 2);
    String name = StrictEntries.unescape(uri[0]);
    Container.Part part =
        container
            .part(name)
            .orElseThrow(() -> new SignatureException("the part " + name + " was removed"));
    if (uri.length == 2
        && !StrictEntries.compact(uri[1]).equalsIgnoreCase(part.contentType())
        && !StrictEntries.compact(StrictEntries.unescape(uri[1]))
            .equalsIgnoreCase(part.contentType())) {
      throw new SignatureException("the media type of " + name + " was changed");
    }
    List<Element> transforms = PackageXml.all(reference, "Transform");
    if (!covered.add(name) || transforms.size() > MAX_TRANSFORMS) {
      throw new SignatureException("it lists " + name + " twice, or with too many transforms");
    }
    byte[] bytes = part.content().toArray();
    List<Element> relationships =
        part.contentType().equals(Container.RELATIONSHIPS_TYPE)
            ? Digests.relationships(part)
            : List.of();
    for (Element transform : transforms) {
      String algorithm = transform.getAttribute("Algorithm");
      if (algorithm.equals(Digests.RELATIONSHIP_TRANSFORM)) {
        Set<String> ids = attributes(transform, "RelationshipReference", "SourceId");
        Set<String> types = attributes(transform, "RelationshipsGroupReference", "SourceType");
        relationships =
            relationships.stream()
                .filter(
                    each ->
                        ids.contains(each.getAttribute("Id"))
                            || types.contains(each.getAttribute("Type")))
                .toList();
        if (!part.contentType().equals(Container.RELATIONSHIPS_TYPE)) {
          throw new SignatureException(name + " holds no relationships");
        }
        bytes =
            Digests.canonical(
                CanonicalizationMethod.INCLUSIVE, name, Digests.select(relationships));
      } else {
        bytes = Digests.canonical(algorithm, name, bytes);
      }
    }
    String algorithm =
        PackageXml.children(reference, "DigestMethod").stream()
            .findFirst()
            .map(each -> each.getAttribute("Algorithm"))
            .orElse("");
    note(algorithm);
    if (!MessageDigest.isEqual(
        Digests.digest(algorithm, bytes),
        Base64.getMimeDecoder().decode(PackageXml.text(reference, "DigestValue")))) {
      throw new SignatureException("the part " + name + " was changed");
    }
    relationships.forEach(
        each ->
            coveredRelationships.add(
                List.of(name.toLowerCase(Locale.ROOT), each.getAttribute("Id"))));
  }

  private static Set<String> attributes(Element parent, String element, String attribute) {
    return PackageXml.children(parent, element).stream()
        .map(each -> each.getAttribute(attribute))
        .collect(Collectors.toSet());
  }

  private void note(String algorithm) {
    weak |= !algorithm.toLowerCase(Locale.ROOT).matches(".*sha3?-?(256|384|512).*");
  }
}
