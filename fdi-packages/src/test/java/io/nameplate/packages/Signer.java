package io.nameplate.packages;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import javax.xml.crypto.MarshalException;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.Reference;
import javax.xml.crypto.dsig.Transform;
import javax.xml.crypto.dsig.XMLSignatureException;
import javax.xml.crypto.dsig.spec.TransformParameterSpec;
import org.apache.poi.openxml4j.exceptions.InvalidFormatException;
import org.apache.poi.openxml4j.opc.OPCPackage;
import org.apache.poi.openxml4j.opc.PackagePart;
import org.apache.poi.poifs.crypt.dsig.SignatureConfig;
import org.apache.poi.poifs.crypt.dsig.SignatureInfo;
import org.apache.poi.poifs.crypt.dsig.facets.KeyInfoSignatureFacet;
import org.apache.poi.poifs.crypt.dsig.facets.OOXMLSignatureFacet;
import org.apache.poi.poifs.crypt.dsig.facets.XAdESSignatureFacet;
import org.apache.poi.poifs.crypt.dsig.services.RelationshipTransformService;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A key made for one test run, with its certificate and those of its issuers. */
record Signer(KeyPair keys, List<X509Certificate> chain) {
  static final char[] PASSWORD = "test only".toCharArray();

  static Signer selfSigned(String name) {
    return make(name, null, 1);
  }

  /** The certificate ends some days from now. */
  static Signer make(String name, Signer issuer, int days) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
      generator.initialize(2048);
      KeyPair keys = generator.generateKeyPair();
      X500Principal subject = new X500Principal("CN=" + name);
      Instant end = Instant.now().plus(Duration.ofDays(days));
      X509CertificateHolder holder =
          new JcaX509v3CertificateBuilder(
                  issuer == null ? subject : issuer.certificate().getSubjectX500Principal(),
                  BigInteger.ONE,
                  Date.from(end.minus(Duration.ofDays(30))),
                  Date.from(end),
                  subject,
                  keys.getPublic())
              .build(
                  new JcaContentSignerBuilder("SHA256withRSA")
                      .build((issuer == null ? keys : issuer.keys()).getPrivate()));
      List<X509Certificate> chain =
          new ArrayList<>(List.of(new JcaX509CertificateConverter().getCertificate(holder)));
      chain.addAll(issuer == null ? List.of() : issuer.chain());
      return new Signer(keys, chain);
    } catch (GeneralSecurityException | OperatorCreationException failure) {
      throw new IllegalStateException(failure);
    }
  }

  X509Certificate certificate() {
    return chain.get(0);
  }

  Path store(Path file) throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setKeyEntry("key", keys.getPrivate(), PASSWORD, chain.toArray(X509Certificate[]::new));
    try (OutputStream out = Files.newOutputStream(file)) {
      store.store(out, PASSWORD);
    }
    return file;
  }

  /** Signs with Apache POI, whose signature code shares nothing with ours. */
  byte[] sign(byte[] unsigned) {
    try (OPCPackage opc = OPCPackage.open(new ByteArrayInputStream(saved(unsigned)))) {
      SignatureConfig config = new SignatureConfig();
      config.setKey(keys.getPrivate());
      config.setSigningCertificateChain(chain);
      config.setIncludeEntireCertificateChain(true);
      config.addSignatureFacet(new EveryPart());
      config.addSignatureFacet(new KeyInfoSignatureFacet());
      config.addSignatureFacet(new XAdESSignatureFacet());
      SignatureInfo info = new SignatureInfo();
      info.setOpcPackage(opc);
      info.setSignatureConfig(config);
      info.confirmSignature();
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      opc.save(out);
      return out.toByteArray();
    } catch (IOException
        | InvalidFormatException
        | XMLSignatureException
        | MarshalException failure) {
      throw new IllegalStateException(failure);
    }
  }

  /** POI rewrites relationships when it saves, which would break a signature made before. */
  private static byte[] saved(byte[] bytes) throws IOException, InvalidFormatException {
    try (OPCPackage opc = OPCPackage.open(new ByteArrayInputStream(bytes))) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      opc.save(out);
      return out.toByteArray();
    }
  }

  /** By itself, POI signs only the parts that office documents have. */
  private static final class EveryPart extends OOXMLSignatureFacet {
    @Override
    protected void addManifestReferences(SignatureInfo info, List<Reference> references)
        throws XMLSignatureException {
      try {
        for (PackagePart part : info.getOpcPackage().getParts()) {
          if (part.getContentType().contains("core-properties")) {
            continue;
          }
          List<Transform> transforms = new ArrayList<>();
          if (part.isRelationshipPart()) {
            RelationshipTransformService.RelationshipTransformParameterSpec ids =
                new RelationshipTransformService.RelationshipTransformParameterSpec();
            List.of("rIdCatalog", "rIdEdd", "rIdEds").forEach(ids::addRelationshipReference);
            transforms.add(
                info.getSignatureFactory()
                    .newTransform(RelationshipTransformService.TRANSFORM_URI, ids));
            transforms.add(
                info.getSignatureFactory()
                    .newTransform(CanonicalizationMethod.INCLUSIVE, (TransformParameterSpec) null));
          }
          references.add(
              info.getSignatureFactory()
                  .newReference(
                      part.getPartName().getName() + "?ContentType=" + part.getContentType(),
                      info.getSignatureFactory().newDigestMethod(DigestMethod.SHA256, null),
                      transforms,
                      null,
                      null));
        }
      } catch (InvalidFormatException | GeneralSecurityException failure) {
        throw new XMLSignatureException(failure);
      }
    }
  }
}
