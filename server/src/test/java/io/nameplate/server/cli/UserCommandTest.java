package io.nameplate.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.server.security.Holder;
import io.nameplate.server.security.SecurityData;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UserCommandTest {
  @TempDir Path folder;

  private Run run(String input, Object... words) {
    InputStream before = System.in;
    System.setIn(new ByteArrayInputStream(input.getBytes(UTF_8)));
    try {
      return Run.of(
          Stream.concat(Stream.of(words), Stream.of("--data", folder.resolve("data"))).toArray());
    } finally {
      System.setIn(before);
    }
  }

  @Test
  void usersAreAddedChangedListedAndRemoved() {
    Holder card = Holder.client("card");
    assertThat(run("first password", "user", "add", "anna", "--role", "Engineer").status())
        .isZero();
    assertThat(
            run(
                    "",
                    "user",
                    "add",
                    "dcs",
                    "--role",
                    "observer",
                    "--certificate",
                    card.saveIn(folder))
                .status())
        .isZero();
    assertThat(run("\uFEFF second password \r\nmore\r\n", "user", "passwd", "anna").status())
        .isZero();
    assertThat(run("", "user", "role", "dcs", "operator").status()).isZero();
    assertThat(
            run("", "user", "list").out().lines().skip(1).map(line -> line.replaceAll(" +", " ")))
        .containsExactly("anna engineer yes -", "dcs operator - " + card.thumbprint());
    try (SecurityData securityData = SecurityData.visit(folder.resolve("data"))) {
      assertThat(securityData.logins().byPassword("anna", " second password ", "web", "").user())
          .isEqualTo("anna");
    }
    assertThat(run("", "user", "remove", "anna").status()).isZero();
    assertThat(run("", "user", "remove", "anna").err()).contains("there is no user anna");
  }

  @ParameterizedTest
  @ValueSource(strings = {"top-secret", "--password=top-secret", "-ptop-secret"})
  void aPasswordAmongTheArgumentsIsRefusedAndNotRepeated(String word) {
    Run run = run("", "user", "add", "anna", word, "--role", "observer");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("never an argument").doesNotContain("top-secret");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void slipsAreNamed() {
    assertThat(run("", "trust", "list").err()).contains("no server has used");
    assertThat(folder).isEmptyDirectory();
    assertThat(run("long enough", "user", "add", "Anonymous", "--role", "observer").err())
        .contains("a user name has");
    assertThat(run("short\n", "user", "add", "anna", "--role", "observer").err())
        .contains("8 to 256 characters");
    assertThat(
            run(
                    "",
                    "user",
                    "add",
                    "anna",
                    "--role",
                    "observer",
                    "--certificate",
                    Holder.expired("old").saveIn(folder))
                .err())
        .contains("expired on");
    assertThat(
            run("U\0T\0F\0-\0" + "1\0" + "6\0", "user", "add", "anna", "--role", "observer").err())
        .contains("use UTF-8");
    assertThat(run("", "trust", "accept", "0123456789").err())
        .contains("no certificate has the thumbprint");
  }

  @Test
  void trustIsAddedListedRejectedAndAccepted() {
    Holder client = Holder.client("hmi");
    assertThat(run("", "trust", "add", client.saveIn(folder)).out())
        .contains("Now trusted", client.thumbprint());
    assertThat(run("", "trust", "reject", client.thumbprint()).status()).isZero();
    assertThat(run("", "trust", "list").out())
        .contains("rejected  " + client.thumbprint(), "CN=hmi", client.uri());
    assertThat(run("", "trust", "accept", client.thumbprint()).out()).contains("Now trusted");
  }
}
