package io.nameplate.packages;

import static io.nameplate.packages.Packages.BINARY;
import static io.nameplate.packages.Packages.LIMIT;
import static io.nameplate.packages.Packages.open;
import static io.nameplate.packages.Packages.with;
import static io.nameplate.packages.Packages.without;
import static io.nameplate.packages.Samples.VALVE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.device;
import static io.nameplate.packages.Samples.edit;
import static io.nameplate.packages.Samples.loadResult;
import static io.nameplate.packages.Samples.messages;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.refusal;
import static io.nameplate.packages.Samples.unzip;
import static io.nameplate.packages.Samples.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.packages.ReadOptions.Policy;
import io.nameplate.packages.cip.PackageWriter;
import io.nameplate.packages.fdix.Signature;
import io.nameplate.packages.fdix.Signature.State;
import io.nameplate.packages.fdix.SigningKey;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.apache.poi.openxml4j.opc.OPCPackage;
import org.apache.poi.poifs.crypt.dsig.SignatureConfig;
import org.apache.poi.poifs.crypt.dsig.SignatureInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SignaturesTest {
  private static final Signer AUTHORITY = Signer.selfSigned("Authority");
  private static final Signer MAKER = Signer.make("Maker", AUTHORITY, 1);
  private static final byte[] UNSIGNED = PackageWriter.write("a.eds", bytes(VALVE), bytes(LIMIT));
  private static final byte[] SIGNED = MAKER.sign(UNSIGNED);

  @TempDir Path folder;
  @TempDir Path trust;

  @Test
  void anotherProgramsSignatureIsTrustedThroughItsSignerOrItsAuthority() throws Exception {
    for (Signer trusted : List.of(AUTHORITY, MAKER)) {
      LoadResult loadResult = judge(SIGNED, trusted, Policy.REFUSE);
      assertThat(loadResult.diagnostics()).isEmpty();
      assertThat(only(loadResult).signature())
          .isEqualTo(new Signature(State.TRUSTED, "CN=Maker", ""));
      assertThat(only(loadResult).id()).isEqualTo(only(loadResult("a.fdix", UNSIGNED)).id());
    }
  }

  @Test
  void packSignsSoThatAnotherProgramAgrees() throws Exception {
    byte[] signed = signedByPack();
    assertThat(only(judge(signed, AUTHORITY, Policy.REFUSE)).signature().state())
        .isEqualTo(State.TRUSTED);
    try (OPCPackage opc = OPCPackage.open(new ByteArrayInputStream(signed))) {
      SignatureInfo info = new SignatureInfo();
      info.setOpcPackage(opc);
      info.setSignatureConfig(new SignatureConfig());
      assertThat(info.verifySignature()).isTrue();
    }
  }

  @Test
  void anUnsignedOrUntrustedPackageIsFlaggedOrRefused() throws Exception {
    Signer namesake = Signer.selfSigned("Authority");
    Map<String, byte[]> cases =
        Map.of(
            "is not signed", UNSIGNED,
            "vouches for CN=Maker", Signer.make("Maker", namesake, 1).sign(UNSIGNED),
            "not valid today", Signer.make("Maker", AUTHORITY, -1).sign(UNSIGNED),
            "vouches for CN=Customer", Signer.make("Customer", MAKER, 1).sign(UNSIGNED));
    for (Map.Entry<String, byte[]> each : cases.entrySet()) {
      LoadResult flagged = judge(each.getValue(), AUTHORITY, Policy.FLAG);
      assertThat(only(flagged).signature().state()).isNotEqualTo(State.TRUSTED);
      assertThat(messages(flagged)).contains(each.getKey());
      assertThat(refusal(judge(each.getValue(), AUTHORITY, Policy.REFUSE))).contains(each.getKey());
    }
    assertThat(messages(loadResult("a.fdix", SIGNED))).contains("no trust folder is set");
  }

  @Test
  void aTamperedPackageIsRefusedUnderAnyPolicy() throws Exception {
    String relationships = "_rels/catalog.xml.rels";
    for (byte[] signed : List.of(SIGNED, signedByPack())) {
      Map<String, Map<String, byte[]>> cases =
          Map.of(
              "/attachments/a.eds was changed",
              edit(unzip(signed), "attachments/a.eds", "1,500", "1,900"),
              "/edd/a.edd was removed",
              without(unzip(signed), "edd/a.edd"),
              "/edd/extra.xml was added",
              edit(
                  with(unzip(signed), "edd/extra.xml", bytes("x")),
                  "[Content_Types].xml",
                  "</Types>",
                  "<Override PartName=\"/edd/extra.xml\" ContentType=\"text/plain\"/></Types>"),
              relationships + " was changed",
              edit(unzip(signed), relationships, "edd/a.edd", "attachments/a.eds"),
              "relationship more",
              edit(
                  unzip(signed),
                  relationships,
                  "</Relationships>",
                  "<Relationship Id=\"more\" Type=\"urn:x\" Target=\"/edd/a.edd\"/></Relationships>"),
              "media type",
              edit(unzip(signed), "[Content_Types].xml", "text/plain", "text/html"),
              "does not match",
              edit(unzip(signed), "_xmlsignatures/sig1.xml", "YYYY", "yyyy"),
              "no longer related",
              without(unzip(signed), "_xmlsignatures/_rels/origin.sigs.rels"));
      cases.forEach(
          (cause, files) ->
              assertThat(refusal(open(files))).contains("signature is broken", cause));
    }
  }

  @Test
  void sourceBesideASignedPackageIsNotUsedWhereSignaturesAreRequired() throws Exception {
    Path file =
        Files.write(
            folder.resolve("a.fdix"), MAKER.sign(zip(with(unzip(UNSIGNED), "edd/a.edd", BINARY))));
    Files.writeString(folder.resolve("a.edd"), LIMIT);
    LoadResult loadResult = DescriptionFiles.read(file, options(MAKER, Policy.REFUSE)).get(0);
    assertThat(messages(loadResult)).contains("no signature covers it");
    assertThat(device(loadResult).show("limit")).isEqualTo("UNKNOWN_NAME");
  }

  @Test
  void aChangeOfTheTrustFolderJudgesThePackagesAgain() throws Exception {
    Files.write(folder.resolve("a.fdix"), SIGNED);
    Files.setLastModifiedTime(trust, FileTime.fromMillis(0));
    Library library = Library.load(List.of(folder), new ReadOptions(trust, Policy.REFUSE));
    assertThat(library.descriptions()).isEmpty();
    options(AUTHORITY, Policy.REFUSE);
    library = library.reload().reload();
    assertThat(library.descriptions()).hasSize(1);
    Files.delete(trust.resolve("signer.der"));
    assertThat(library.reload().reload().descriptions()).isEmpty();
  }

  @Test
  void aKeyThatCannotBeLoadedSaysWhy() throws Exception {
    Path key = MAKER.store(folder.resolve("key.p12"));
    assertThatThrownBy(() -> SigningKey.load(key, new char[] {'x'}))
        .hasMessageContaining("password is wrong");
    assertThatThrownBy(() -> SigningKey.load(Files.writeString(key, "text"), Signer.PASSWORD))
        .hasMessageContaining("PKCS#12");
  }

  private byte[] signedByPack() throws Exception {
    SigningKey key = SigningKey.load(MAKER.store(folder.resolve("key.p12")), Signer.PASSWORD);
    return PackageWriter.write(Files.writeString(folder.resolve("a.eds"), VALVE), null, key)
        .content()
        .toArray();
  }

  private LoadResult judge(byte[] bytes, Signer trusted, Policy policy) throws Exception {
    return DescriptionFiles.read("a.fdix", bytes, options(trusted, policy)).get(0);
  }

  private ReadOptions options(Signer trusted, Policy policy) throws Exception {
    Files.write(trust.resolve("signer.der"), trusted.certificate().getEncoded());
    return new ReadOptions(trust, policy);
  }
}
