package io.wasserwatch.cli.report;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, which can reach no network. */
public final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  /** Skips the calling tests on a machine without the browser. */
  public Browser() {
    File chromium = installed("chromium");
    ChromeDriverService service =
        new ChromeDriverService.Builder().usingDriverExecutable(installed("chromedriver")).build();
    ChromeOptions options = new ChromeOptions().setBinary(chromium);
    // Chromium's sandbox refuses to start as root, which is how containers run tests.
    options.addArguments(
        "--headless",
        "--no-sandbox",
        "--disable-dev-shm-usage",
        "--disable-component-update",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        "--window-size=1360,1200");
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver = new ChromeDriver(service, options);
  }

  private static File installed(String program) {
    Optional<File> found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv().getOrDefault("PATH", ""))
            .map(folder -> new File(folder, program))
            .filter(File::canExecute)
            .findFirst();
    Assumptions.assumeTrue(
        found.isPresent(),
        program + " is not on the PATH; install chromium and chromium-driver to test the report");
    return found.orElseThrow();
  }

  public void open(Path page) {
    driver.get(page.toUri().toString());
  }

  public void open(String address) {
    driver.get(address);
  }

  public void press(String text) {
    driver
        .findElement(
            By.xpath("//button[not(ancestor::dialog[not(@open)])][starts-with(., '" + text + "')]"))
        .click();
  }

  public void screenshot(Path file) throws IOException {
    Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
  }

  public WebElement one(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  public List<WebElement> all(String selector) {
    return driver.findElements(By.cssSelector(selector));
  }

  public List<String> texts(String selector) {
    Object texts =
        run(
            "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent)",
            selector);
    return ((List<?>) texts).stream().map(String::valueOf).toList();
  }

  public Object run(String script, Object... arguments) {
    return requireNonNull(driver.executeScript(script, arguments));
  }

  public void search(String words) {
    one("#search").sendKeys(Keys.chord(Keys.CONTROL, "a"), words);
  }

  /** Drags from the middle of an element to the right. */
  public void drag(String selector, int pixels) {
    new Actions(driver, Duration.ZERO).dragAndDropBy(one(selector), pixels, 0).perform();
  }

  /** Errors in scripts and drawings, and whatever the page tried to fetch, since the last call. */
  public List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
