package io.wasserwatch.cli.report;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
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
  private int width;
  private List<Map<String, String>> theme = List.of();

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
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver = new ChromeDriver(service, options);
    use(Screen.DESKTOP_LIGHT);
  }

  /** What a person on call may have at hand. */
  public enum Screen {
    DESKTOP_LIGHT(1360, 1000, false),
    DESKTOP_DARK(1360, 1000, true),
    PHONE_DARK(390, 800, true),
    PHONE_SIDEWAYS_LIGHT(800, 360, false);

    final int width;
    final int height;
    public final boolean isDark;

    Screen(int width, int height, boolean isDark) {
      this.width = width;
      this.height = height;
      this.isDark = isDark;
    }
  }

  public void use(Screen screen) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of(
            "width",
            screen.width,
            "height",
            screen.height,
            "deviceScaleFactor",
            1,
            "mobile",
            screen.width < 1000));
    width = screen.width;
    theme =
        List.of(Map.of("name", "prefers-color-scheme", "value", screen.isDark ? "dark" : "light"));
    emulate("screen");
  }

  private void emulate(String media) {
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia", Map.of("media", media, "features", theme));
  }

  /** Checks the page in the state in which the browser prints it. */
  public void asPrinted(Runnable check) {
    run("return dispatchEvent(new Event('beforeprint'))");
    emulate("print");
    check.run();
    emulate("screen");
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
    open(page.toUri().toString());
  }

  /** Loads a page anew, as a new tab would. */
  public void open(String address) {
    driver.get("about:blank");
    driver.get(address);
  }

  public String address() {
    return requireNonNull(driver.getCurrentUrl());
  }

  /** Follows a link within the page. */
  public void follow(String fragment) {
    driver.executeAsyncScript(
        "addEventListener('hashchange', () => arguments[1](), {once: true}); history.replaceState(null, '', '#-'); location.hash = arguments[0]",
        fragment);
  }

  /** Clicks the first button or link in the page whose text begins like this. */
  public void press(String text) {
    driver
        .findElement(
            By.xpath(
                "(//button | //a)[not(ancestor::dialog[not(@open)])][starts-with(., '"
                    + text
                    + "')]"))
        .click();
  }

  /** Leaves a picture of the screen in {@code target}. */
  public void screenshot(String name) throws IOException {
    Files.write(
        Path.of("target", name.toLowerCase(Locale.ROOT) + ".png"),
        driver.getScreenshotAs(OutputType.BYTES));
  }

  /** The points of a named layer, in the first chart within an element. */
  public Map<Double, Double> drawn(String selector, String layer) {
    Object points =
        run(
            """
            const chart = document.querySelector(arguments[0] + ' .plot').drawn;
            const ys = chart.data[chart.series.findIndex(one => one.label === arguments[1])] ?? [];
            return chart.data[0].map((x, i) => [x, ys[i]]).filter(point => typeof point[1] === 'number');
            """,
            selector,
            layer);
    Map<Double, Double> byX = new TreeMap<>();
    ((List<?>) points)
        .stream().map(Browser::numbers).forEach(point -> byX.put(point.get(0), point.get(1)));
    return byX;
  }

  /** The ends of the x axis of the first chart within an element. */
  public List<Double> span(String selector) {
    return numbers(
        run(
            "const {min, max} = document.querySelector(arguments[0] + ' .plot').drawn.scales.x; return [min, max]",
            selector));
  }

  private static List<Double> numbers(Object list) {
    return ((List<?>) list).stream().map(number -> ((Number) number).doubleValue()).toList();
  }

  public boolean isOnScreen(String selector) {
    return (Boolean)
        run(
            "const box = arguments[0].getBoundingClientRect(); return box.top >= 0 && box.bottom <= innerHeight",
            one(selector));
  }

  /** Whether nothing runs off the side, and the list has room for three rows. */
  public boolean fitsTheScreen() {
    return (Boolean)
        run(
            """
            const room = getComputedStyle(document.querySelector('.scroll')).maxHeight;
            return document.documentElement.scrollWidth <= arguments[0] && !(parseFloat(room) < 240);
            """,
            width);
  }

  /** Whether the text is light. */
  public boolean isDark() {
    return (Boolean) run("return parseInt(getComputedStyle(document.body).color.slice(4)) > 128");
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
