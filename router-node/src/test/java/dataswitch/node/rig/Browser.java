package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** A headless Chromium from the PATH, which resolves no name and so stays on this machine. */
public final class Browser implements AutoCloseable {
    private final ChromeDriver driver;

    public Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) options.addArguments("--no-sandbox");
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "SEVERE"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
        resize(1400);
    }

    private static File onPath(String name) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, name))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " is not on the PATH"));
    }

    public void resize(int width) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    }

    public void open(String address) {
        driver.get(address);
    }

    /** Returns the value of a script expression, as text. */
    public String value(String expression) {
        return String.valueOf(driver.executeScript("return " + expression));
    }

    /** Waits until the element, which may be redrawn meanwhile, has all of these texts. */
    public void expect(String selector, String... texts) {
        Rig.eventually(() -> assertThat(value("document.querySelector(`" + selector + "`)?.innerText"))
                .contains(texts));
    }

    public void expectInPanel(String title, String... texts) {
        expect("[aria-label='" + title + "']:has(h2)", texts);
    }

    public void focus(String selector) {
        Rig.eventually(
                () -> assertThat(value("(it => (it?.focus(), it === document.activeElement))(document.querySelector(`"
                                + selector + "`))"))
                        .isEqualTo("true"));
    }

    /** Types into the element that has the focus. */
    public void type(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Presses Enter on a button that asks for confirmation, and confirms. Returns the question. */
    public String confirm(String selector) {
        focus(selector);
        type(org.openqa.selenium.Keys.ENTER);
        String question = driver.switchTo().alert().getText();
        driver.switchTo().alert().accept();
        return question;
    }

    /** Returns the errors in the browser's console since the last call. */
    public List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
