package dataswitch.node.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.remote.RemoteWebDriver;

/** A headless browser, as a test operates it. */
public final class Browser implements AutoCloseable {
    private static final int HEIGHT = 900;
    private static final Path TARGET = Path.of("target").toAbsolutePath();

    private final Path downloads = TARGET.resolve("downloads-" + UUID.randomUUID());
    private final BrowserEngine engine = BrowserEngine.start(downloads);
    private final RemoteWebDriver driver = engine.driver();

    public Browser() {
        resize(1400);
    }

    public void resize(int width) {
        engine.resize(width, HEIGHT);
    }

    public boolean isChromium() {
        return engine instanceof BrowserEngine.Chromium;
    }

    public void back() {
        driver.navigate().back();
    }

    public void reload() {
        driver.navigate().refresh();
    }

    /** Clicks with the mouse, so it fails on an element that another element covers. */
    public void click(String selector) {
        Rig.eventually(() -> assertThatCode(
                        () -> driver.findElement(By.cssSelector(selector)).click())
                .doesNotThrowAnyException());
    }

    /** The place is in pixels from the top left corner of the window. */
    public void clickAt(int x, int y) {
        new Actions(driver).moveToLocation(x, y).click().perform();
    }

    /** Saves what the window shows as {@code target/screenshots/NAME.png}, for people to look at. */
    public void screenshot(String name) {
        try {
            Path folder = Files.createDirectories(TARGET.resolve("screenshots"));
            Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for a file that the page saves, and returns its text. */
    public String downloaded(String name) throws IOException {
        Rig.eventually(() -> assertThat(downloads.resolve(name)).isNotEmptyFile());
        return Files.readString(downloads.resolve(name));
    }

    /** Runs all of axe-core's default rules on the page as it is now. */
    public void expectAccessible() {
        if (value("typeof axe").equals("undefined")) {
            try (InputStream axe = Browser.class.getResourceAsStream("/axe.min.js")) {
                driver.executeScript(new String(axe.readAllBytes(), UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        String violations = value("""
                axe.run({preload: false, resultTypes: ['violations']}).then(result => result.violations.flatMap(rule =>
                  rule.nodes.map(node => `${rule.id}: ${node.html} ${node.failureSummary}`)).join('\\n'))""");
        assertThat(violations).as("axe-core on " + driver.getCurrentUrl()).isEmpty();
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

    /** Waits until the script expression has this value. */
    public void expectValue(String expression, String expected) {
        Rig.eventually(() -> assertThat(value(expression)).as(expression).isEqualTo(expected));
    }

    public void expectCount(String selector, int count) {
        expectValue("document.querySelectorAll(`" + selector + "`).length", String.valueOf(count));
    }

    /** Waits until all of the element is in the window, and nothing covers its middle. */
    public void expectOnScreen(String selector) {
        expectValue("""
                (it => {
                  const box = it?.getBoundingClientRect();
                  return box?.width > 0 && box.left >= 0 && box.top >= 0 && box.right <= innerWidth
                    && box.bottom <= innerHeight
                    && it.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
                })(document.querySelector(`%s`))""".formatted(selector), "true");
    }

    /** Operates a link or a button by keyboard. */
    public void press(String selector) {
        focus(selector);
        type(Keys.ENTER);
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
        press(selector);
        // Some buttons first ask the switch what they would do.
        Rig.eventually(() -> assertThatCode(() -> driver.switchTo().alert()).doesNotThrowAnyException());
        String question = driver.switchTo().alert().getText();
        driver.switchTo().alert().accept();
        return question;
    }

    /** Returns the errors in the browser's console since the last call. */
    public List<String> errors() {
        return engine.errors();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
