package dataswitch.node.rig;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.openqa.selenium.Keys;

/** A test with a node, a TETRA side, and a browser that starts each test on an empty page. */
@Timeout(180)
public abstract class WithBrowser extends WithTetra {
    protected static final String ENTER = Keys.ENTER.toString();
    protected static final String TAB = Keys.TAB.toString();
    protected static final String MARKUP = "<script>window.ran=1</script><img src=x onerror=window.ran=1>";
    protected static Browser browser;

    @BeforeAll
    protected static void startBrowser() {
        browser = new Browser();
    }

    @AfterAll
    protected static void stopBrowser() {
        browser.close();
    }

    @BeforeEach
    protected void leaveTheLastPage() {
        browser.open("about:blank");
        browser.resize(1400);
        browser.errors();
    }

    /** The form on Routes can be sent once it has learnt the gateways. */
    protected static void awaitGatewayChoice() {
        browser.expectValue("document.querySelector('[name=at]')?.textContent.includes('fleet')", "true");
    }

    protected static void open(String page) {
        browser.open("http://127.0.0.1:" + rig.adminPort() + "/#" + rig.fill(page));
    }
}
