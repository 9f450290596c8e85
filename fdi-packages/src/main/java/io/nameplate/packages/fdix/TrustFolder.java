package io.nameplate.packages.fdix;

import io.nameplate.packages.input.FileLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateFactory;
import java.security.cert.CertificateNotYetValidException;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The certificates that the user trusts. Nothing is fetched, so revocation is not checked. */
final class TrustFolder {
  private static final Set<String> USAGES =
      Set.of("1.3.6.1.5.5.7.3.3", "2.5.29.37.0"); // code signing, any

  private final Set<X509Certificate> trusted = new HashSet<>();
  private final String absence;

  TrustFolder(@Nullable Path folder) {
    java.io.File[] files = folder == null ? null : folder.toFile().listFiles(java.io.File::isFile);
    for (java.io.File file : files == null ? List.<java.io.File>of() : List.of(files)) {
      read(file.toPath()).forEach(each -> trusted.add((X509Certificate) each));
    }
    absence =
        folder == null
            ? "no trust folder is set"
            : files == null
                ? "the trust folder " + folder + " cannot be read"
                : "the trust folder " + folder + " holds no certificate";
  }

  /** Why a signature's signer is not trusted, if it is not. */
  Optional<String> objection(SignaturePart signature) {
    X509Certificate signer = signature.signer();
    if (trusted.isEmpty()) {
      return Optional.of(absence);
    }
    if (signature.isWeak()) {
      return Optional.of("the signature uses a digest weaker than SHA-256");
    }
    try {
      signer.checkValidity();
      List<String> usages = signer.getExtendedKeyUsage();
      if (usages != null && Collections.disjoint(usages, USAGES)) {
        return Optional.of("the certificate is not for signing code");
      }
      if (!trusted.contains(signer)) {
        X509CertSelector target = new X509CertSelector();
        target.setCertificate(signer);
        PKIXBuilderParameters path =
            new PKIXBuilderParameters(
                trusted.stream()
                    .map(each -> new TrustAnchor(each, null))
                    .collect(Collectors.toSet()),
                target);
        path.setRevocationEnabled(false);
        path.addCertStore(
            CertStore.getInstance(
                "Collection", new CollectionCertStoreParameters(signature.certificates())));
        CertPathBuilder.getInstance("PKIX").build(path);
      }
      return Optional.empty();
    } catch (CertificateExpiredException | CertificateNotYetValidException outOfDate) {
      return Optional.of("the certificate is not valid today");
    } catch (GeneralSecurityException unrelated) {
      return Optional.of(
          "no certificate in the trust folder vouches for "
              + signer.getSubjectX500Principal().getName());
    }
  }

  private static Collection<? extends Certificate> read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return CertificateFactory.getInstance("X.509")
          .generateCertificates(new ByteArrayInputStream(in.readNBytes(FileLimits.XML_BYTES)));
    } catch (IOException | CertificateException notACertificate) {
      return List.of(); // such as a note beside them
    }
  }
}
