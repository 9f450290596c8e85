package io.nameplate.server.notify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.server.config.Configuration;
import io.nameplate.server.config.ConfigurationException;
import io.nameplate.server.config.NotifyEntry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NotifyConfigurationTest {
  private static final String MAIL = "{mail: {host: h, from: a@example.org, to: b@example.org";
  @TempDir Path folder;

  private List<NotifyEntry> load(String entry) throws IOException {
    Files.writeString(folder.resolve("empty"), "\uFEFF\n");
    Files.writeString(folder.resolve("one"), "s3cret\n");
    Files.writeString(folder.resolve("two"), "s3cret\ns3cret\n");
    Path file =
        Files.writeString(folder.resolve("a.yaml"), "notify:\n  - " + entry.replace("~", MAIL));
    return Configuration.load(file).policy().receivers();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      {webhook: 'ftp://h/s3cret'}              | must start with https or http
      {webhook: h/s3cret}                      | must start with https or http
      {webhook: 'https://h/s3cret x'}          | not valid at character 17
      {webhook: 'https:///s3cret'}             | no valid host
      {webhook: 'https://h:70000/s3cret'}      | port is not from 1 to 65535
      https://h/s3cret                         | expected a receiver
      {webhook:https://h/s3cret}               | unknown key
      {mail: 'smtp://a:s3cret@h'}              | expected keys with values
      {webhookFile: 'https://h/s3cret'}        | found a URL
      {webhookFile: one}                       | must start with https or http
      {events: [health]}                       | exactly one of
      ~}, webhook: 'https://h/s3cret'}         | exactly one of
      ~}, events: [helth]}                     | one of health, drift, backup, replaced, server
      ~}, areas: []}                           | the list is empty
      ~}, trust: one}                          | holds no X.509 certificate
      ~, password: s3cret}}                    | 'passwordFile'
      ~, user: a}}                             | both 'user' and 'passwordFile'
      ~, user: a, passwordFile: none}}         | no such file
      ~, user: a, passwordFile: empty}}        | is empty
      ~, user: a, passwordFile: two}}          | more than one line
      {mail: {host: h, from: a@example.org}}   | at least one address
      {mail: {host: h, from: a, to: b@h}}      | expected one mail address
      {mail: {host: h, from: a@h, to: 'b@h, c@h'}} | expected one mail address
      {mail: {from: a@h, to: b@h}}             | 'host' is missing
      """)
  void aMistakeIsNamedWithItsLineAndNoSecret(String entry, String cause) {
    assertThatThrownBy(() -> load(entry).forEach(Notifier::check))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("line 2: notify", cause)
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void anEntryShowsNoSecret() throws IOException {
    assertThat(
            load("{webhook: 'https://a:s3cret@h:8/s3cret?s3cret', events: Drift, areas: ' A / B'}")
                .toString())
        .contains("https://h:8", "[DRIFT]", "[A/B]")
        .doesNotContain("s3cret");
  }

  @Test
  void loadingNeedsNoSecretFile() throws IOException {
    assertThat(load("~, user: a, passwordFile: none}}").get(0).destination())
        .isInstanceOfSatisfying(
            NotifyEntry.Mail.class, mail -> assertThat(mail.port()).isEqualTo(587));
  }
}
