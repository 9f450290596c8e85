package io.nameplate.server.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.remote.RemoteWebDriver;

/** Headless Chromium, worked by the words on the page. */
final class Browser implements AutoCloseable {
  /** An open dialog hides the rest of the page from the user. */
  private static final String FRONT = "((//body | //dialog)[last()])";

  private static final Optional<File> CHROMIUM =
      onPath("chromium", "chromium-browser", "google-chrome");
  private static final Optional<File> DRIVER = onPath("chromedriver");

  private final ChromeDriverService service;
  final RemoteWebDriver driver;

  /** Both programs are named, so that Selenium has nothing to look for or download. */
  Browser() throws IOException {
    assumeTrue(isInstalled(), "the console's tests need chromium and chromedriver on the PATH");
    service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(DRIVER.orElseThrow())
            .usingAnyFreePort()
            .build();
    service.start();
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(CHROMIUM.orElseThrow())
            .addArguments(
                "--headless=new",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--window-size=1280,1000",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-features=MediaRouter,AsyncDns,DnsOverHttps,NetworkTimeServiceQuerying,OptimizationHints,AutofillServerCommunication");
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "credentials_enable_service",
            false,
            "profile.password_manager_leak_detection",
            false,
            "intl.accept_languages",
            "en"));
    try {
      driver = new RemoteWebDriver(service.getUrl(), options, false);
    } catch (RuntimeException failure) {
      service.stop();
      throw failure;
    }
  }

  static boolean isInstalled() {
    return CHROMIUM.isPresent() && DRIVER.isPresent();
  }

  private static Optional<File> onPath(String... names) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv("PATH"))
        .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst();
  }

  static ConditionFactory soon() {
    return await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofSeconds(45))
        .ignoreExceptionsInstanceOf(WebDriverException.class);
  }

  void open(String address) {
    driver.get("about:blank");
    driver.get(address);
  }

  WebElement find(String css) {
    return soon().until(() -> driver.findElement(By.cssSelector(css)), Objects::nonNull);
  }

  WebElement button(String words) {
    By named =
        By.xpath(
            FRONT
                + "//*[self::button or self::a or self::label][normalize-space()='"
                + words
                + "' or @aria-label='"
                + words
                + "']");
    return soon().alias(words).until(() -> driver.findElement(named), WebElement::isDisplayed);
  }

  void click(String words) {
    soon()
        .alias(words)
        .untilAsserted(
            () -> {
              WebElement button = button(words);
              assertThat(button.isEnabled()).isTrue();
              button.click();
            });
  }

  void type(String label, String text) {
    By field = By.xpath(FRONT + "//label[starts-with(span, '" + label + "')]/input");
    soon()
        .alias(label)
        .untilAsserted(
            () -> driver.findElement(field).sendKeys(Keys.chord(Keys.CONTROL, "a"), text));
  }

  /** Waits until an element shows all these texts, however they are spaced. */
  void sees(String css, String... texts) {
    soon()
        .untilAsserted(
            () ->
                assertThat(
                        driver.findElement(By.cssSelector(css)).getText().replaceAll("\\s+", " "))
                    .contains(texts));
  }

  @Override
  public void close() {
    driver.quit();
    service.stop();
  }
}
