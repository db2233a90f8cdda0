package dev.gramsift.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, which can reach this machine only. */
public final class Browser implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final ChromeDriver driver;
    private final List<String> console = new CopyOnWriteArrayList<>();

    public Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Tools.find("chromium", "chromium-browser", "google-chrome")
                        .toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--no-first-run",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if ("root".equals(System.getProperty("user.name"))) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(Tools.find("chromedriver").toFile())
                .withTimeout(PATIENCE)
                .build();
        driver = new ChromeDriver(service, options);
    }

    /** Leaves the page, and returns to a wide, light screen with an empty console. */
    public void reset() {
        open("about:blank");
        screen(1440, 900);
        scheme("light");
        errors();
    }

    public void open(String url) {
        driver.get(url);
    }

    public void screen(int width, int height) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    public void scheme(String name) {
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", name))));
    }

    public WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    public Actions mouse() {
        return new Actions(driver);
    }

    public Object script(String body, Object... arguments) {
        return driver.executeScript(body, arguments);
    }

    /** The text of each visible match, read in one step so that an update cannot come between. */
    public List<String> texts(String selector) {
        List<?> texts = (List<?>) script(
                "return [...document.querySelectorAll(arguments[0])]"
                        + ".filter(e => e.checkVisibility()).map(e => e.textContent)",
                selector);
        return texts.stream().map(String::valueOf).toList();
    }

    public void awaitText(String selector, String text) {
        eventually(() -> assertThat(texts(selector))
                .anySatisfy(found -> assertThat(found).contains(text)));
    }

    public void eventually(Runnable assertion) {
        await().atMost(PATIENCE)
                .failFast(() -> assertThat(console()).noneMatch(message -> message.contains("Uncaught")))
                .untilAsserted(assertion::run);
    }

    /** What the console has had since the last call: script errors, and whatever the page was not allowed to load. */
    public List<String> errors() {
        List<String> errors = List.copyOf(console());
        console.clear();
        return errors;
    }

    private List<String> console() {
        driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
                .map(LogEntry::getMessage)
                .forEach(console::add);
        return console;
    }

    /** Saves the screen under {@code target/screenshots}, for people to look at. */
    public void screenshot(String name) throws IOException {
        Path folder = Files.createDirectories(Path.of("target", "screenshots"));
        Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
