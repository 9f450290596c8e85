package io.nameplate.packages.fdix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.source.Diagnostic;
import io.nameplate.packages.input.RefusedException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.UnrecoverableKeyException;
import java.security.cert.Certificate;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import javax.xml.crypto.MarshalException;
import javax.xml.crypto.dom.DOMStructure;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.SignatureMethod;
import javax.xml.crypto.dsig.SignedInfo;
import javax.xml.crypto.dsig.XMLObject;
import javax.xml.crypto.dsig.XMLSignature;
import javax.xml.crypto.dsig.XMLSignatureException;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMSignContext;
import javax.xml.crypto.dsig.keyinfo.KeyInfoFactory;
import javax.xml.crypto.dsig.spec.C14NMethodParameterSpec;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** A private key with its certificates, which signs every part and relationship of a package. */
public final class SigningKey {
  private static final String ORIGIN_PART = "/_xmlsignatures/origin.sigs";
  private static final String SIGNATURE_PART = "/_xmlsignatures/sig1.xml";
  private static final String MEDIA_TYPE =
      "application/vnd.openxmlformats-package.digital-signature-";
  private static final String NAMESPACE =
      "http://schemas.openxmlformats.org/package/2006/digital-signature";
  private static final String SIGNATURE_ID = "idPackageSignature";
  private static final String OBJECT_ID = "idPackageObject";
  private static final Map<String, String> METHODS =
      Map.of(
          "RSA",
          SignatureMethod.RSA_SHA256,
          "EC",
          SignatureMethod.ECDSA_SHA256,
          "DSA",
          SignatureMethod.DSA_SHA256);

  private final PrivateKey key;
  private final List<Certificate> chain;

  private SigningKey(PrivateKey key, List<Certificate> chain) {
    this.key = key;
    this.chain = chain;
  }

  /** The one key of a PKCS#12 file. Throws {@link RefusedException} with the cause. */
  public static SigningKey load(Path file, char[] password) {
    try (InputStream in = Files.newInputStream(file)) {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(in, password);
      List<SigningKey> keys = new ArrayList<>();
      for (String alias : Collections.list(store.aliases())) {
        if (store.getKey(alias, password) instanceof PrivateKey found
            && METHODS.containsKey(found.getAlgorithm())
            && store.getCertificateChain(alias) != null) {
          keys.add(new SigningKey(found, List.of(store.getCertificateChain(alias))));
        }
      }
      if (keys.size() != 1) {
        throw refusal(
            file,
            "the file must hold one RSA, EC or DSA key with its certificate, and holds "
                + keys.size());
      }
      return keys.get(0);
    } catch (NoSuchFileException missing) {
      throw refusal(file, "there is no such file");
    } catch (IOException | GeneralSecurityException failure) {
      boolean wrong =
          failure instanceof UnrecoverableKeyException
              || failure.getCause() instanceof UnrecoverableKeyException;
      throw refusal(file, wrong ? "the password is wrong" : "it cannot be read as a PKCS#12 file");
    }
  }

  /** Adds the signature; nothing may be added to the container afterwards. */
  public void sign(ContainerWriter container) {
    container.relate(Container.ROOT, "rIdSignatures", Signatures.ORIGIN, ORIGIN_PART);
    try {
      byte[] signature = signature(container.parts());
      container
          .add(ORIGIN_PART, MEDIA_TYPE + "origin", new byte[0])
          .relate(ORIGIN_PART, "rIdSignature", Signatures.SIGNATURE, SIGNATURE_PART)
          .add(SIGNATURE_PART, MEDIA_TYPE + "xmlsignature+xml", signature);
    } catch (GeneralSecurityException
        | MarshalException
        | XMLSignatureException
        | TransformerException failure) {
      throw new RefusedException("the key cannot sign: " + failure.getMessage());
    }
  }

  private byte[] signature(List<Container.Part> parts)
      throws GeneralSecurityException,
          MarshalException,
          XMLSignatureException,
          TransformerException {
    StringBuilder manifest = new StringBuilder();
    for (Container.Part part : parts) {
      manifest.append(reference(part));
    }
    String content =
        ("<Object xmlns=\"%1$s\"><Manifest xmlns=\"%1$s\">%2$s</Manifest><SignatureProperties xmlns=\"%1$s\"><SignatureProperty Id=\"idSignatureTime\" Target=\"#%3$s\">"
                + "<SignatureTime xmlns=\"%4$s\"><Format>YYYY-MM-DDThh:mm:ssTZD</Format><Value>%5$s</Value></SignatureTime></SignatureProperty></SignatureProperties></Object>")
            .formatted(
                XMLSignature.XMLNS,
                manifest,
                SIGNATURE_ID,
                NAMESPACE,
                Instant.now().truncatedTo(ChronoUnit.SECONDS));
    Document document = PackageXml.parse(SIGNATURE_PART, content.getBytes(UTF_8));
    Element holder = (Element) document.removeChild(document.getDocumentElement());

    XMLSignatureFactory factory = XMLSignatureFactory.getInstance("DOM");
    XMLObject object =
        factory.newXMLObject(
            List.of(
                new DOMStructure(holder.getFirstChild()), new DOMStructure(holder.getLastChild())),
            OBJECT_ID,
            null,
            null);
    SignedInfo info =
        factory.newSignedInfo(
            factory.newCanonicalizationMethod(
                CanonicalizationMethod.INCLUSIVE, (C14NMethodParameterSpec) null),
            factory.newSignatureMethod(METHODS.get(key.getAlgorithm()), null),
            List.of(
                factory.newReference(
                    "#" + OBJECT_ID,
                    factory.newDigestMethod(DigestMethod.SHA256, null),
                    null,
                    XMLObject.TYPE,
                    null)));
    KeyInfoFactory keys = factory.getKeyInfoFactory();
    factory
        .newXMLSignature(
            info,
            keys.newKeyInfo(List.of(keys.newX509Data(chain))),
            List.of(object),
            SIGNATURE_ID,
            null)
        .sign(new DOMSignContext(key, document));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    TransformerFactory.newDefaultInstance()
        .newTransformer()
        .transform(new DOMSource(document), new StreamResult(out));
    return out.toByteArray();
  }

  private static String reference(Container.Part part) throws GeneralSecurityException {
    byte[] bytes = part.content().toArray();
    String transforms = "";
    if (part.contentType().equals(Container.RELATIONSHIPS_TYPE)) {
      List<Element> all = Digests.relationships(part);
      bytes = Digests.canonical(CanonicalizationMethod.INCLUSIVE, part.name(), Digests.select(all));
      transforms =
          "<Transforms><Transform Algorithm=\"%s\">%s</Transform><Transform Algorithm=\"%s\"/></Transforms>"
              .formatted(
                  Digests.RELATIONSHIP_TRANSFORM,
                  all.stream()
                      .map(
                          each ->
                              "<mdssi:RelationshipReference xmlns:mdssi=\"%s\" SourceId=\"%s\"/>"
                                  .formatted(NAMESPACE, PackageXml.escape(each.getAttribute("Id"))))
                      .collect(joining()),
                  CanonicalizationMethod.INCLUSIVE);
    }
    return "<Reference URI=\"%s\">%s<DigestMethod Algorithm=\"%s\"/><DigestValue>%s</DigestValue></Reference>"
        .formatted(
            PackageXml.escape(
                ContainerWriter.encode(part.name()) + "?ContentType=" + part.contentType()),
            transforms,
            DigestMethod.SHA256,
            Base64.getEncoder().encodeToString(Digests.digest(DigestMethod.SHA256, bytes)));
  }

  private static RefusedException refusal(Path file, String cause) {
    return new RefusedException(List.of(Diagnostic.error(file.toString(), cause)));
  }
}
