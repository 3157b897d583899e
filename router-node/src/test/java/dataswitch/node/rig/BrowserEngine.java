package dataswitch.node.rig;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.stream.Stream;
import org.openqa.selenium.UnexpectedAlertBehaviour;
import org.openqa.selenium.bidi.browsingcontext.BrowsingContext;
import org.openqa.selenium.bidi.log.LogLevel;
import org.openqa.selenium.bidi.module.LogInspector;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.firefox.FirefoxDriver;
import org.openqa.selenium.firefox.FirefoxOptions;
import org.openqa.selenium.firefox.GeckoDriverService;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/** What differs between the browsers. Each is headless, comes from the PATH, and stays on this machine. */
sealed interface BrowserEngine {
    /** Chromium, or Firefox with {@code -Dbrowser=firefox}. Files that a page saves go to the folder. */
    static BrowserEngine start(Path downloads) {
        return "firefox".equals(System.getProperty("browser")) ? Firefox.start(downloads) : Chromium.start(downloads);
    }

    RemoteWebDriver driver();

    void resize(int width, int height);

    /** Returns the errors in the browser's console since the last call. */
    List<String> errors();

    record Chromium(ChromeDriver driver) implements BrowserEngine {
        static Chromium start(Path downloads) {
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
                            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
                    .setExperimentalOption("prefs", Map.of("download.default_directory", downloads.toString()));
            if (System.getProperty("user.name").equals("root")) options.addArguments("--no-sandbox");
            options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "SEVERE"));
            return new Chromium(new ChromeDriver(
                    new ChromeDriverService.Builder()
                            .usingDriverExecutable(onPath("chromedriver"))
                            .build(),
                    options));
        }

        @Override
        public void resize(int width, int height) {
            driver.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
        }

        @Override
        public List<String> errors() {
            return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                    .map(LogEntry::getMessage)
                    .toList();
        }
    }

    /** Firefox reports the errors of scripts, but not the requests that failed. */
    record Firefox(FirefoxDriver driver, BlockingQueue<String> logged) implements BrowserEngine {
        static Firefox start(Path downloads) {
            FirefoxOptions options = new FirefoxOptions()
                    .setBinary(onPath("firefox-esr").toPath())
                    .addArguments("-headless")
                    .addPreference("network.dns.forceResolve", "127.0.0.1")
                    .addPreference("browser.download.folderList", 2)
                    .addPreference("browser.download.dir", downloads.toString())
                    .addPreference("browser.download.alwaysOpenPanel", false)
                    .setUnhandledPromptBehaviour(UnexpectedAlertBehaviour.IGNORE)
                    .enableBiDi();
            FirefoxDriver driver = new FirefoxDriver(
                    new GeckoDriverService.Builder()
                            .usingDriverExecutable(onPath("geckodriver"))
                            .build(),
                    options);
            BlockingQueue<String> logged = new ArrayBlockingQueue<>(1000);
            new LogInspector(driver).onJavaScriptLog(entry -> {
                if (entry.getLevel() == LogLevel.ERROR) logged.offer(entry.getText());
            });
            return new Firefox(driver, logged);
        }

        @Override
        public void resize(int width, int height) {
            new BrowsingContext(driver, driver.getWindowHandle()).setViewport(width, height);
        }

        @Override
        public List<String> errors() {
            List<String> errors = new ArrayList<>();
            logged.drainTo(errors);
            return errors;
        }
    }

    private static File onPath(String name) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, name))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " is not on the PATH"));
    }
}
