package dataswitch.node;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import org.junit.jupiter.api.Test;

class LibraryWarningsTest {
    private long nowNs;

    @Test
    void aFloodFromOneLibraryIsSuppressedAndOtherWarningsAreStillLogged() {
        LoggerContext logs = new LoggerContext();
        logs.addTurboFilter(new LibraryWarnings(() -> nowNs));
        ListAppender<ILoggingEvent> written = new ListAppender<>();
        written.start();
        logs.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(written);

        for (int i = 0; i < 100; i++) {
            logs.getLogger("http").warn("flood");
            logs.getLogger("dataswitch.x").warn("own");
        }
        logs.getLogger("http").error("error");
        logs.getLogger("cluster").warn("other");
        nowNs += MINUTES.toNanos(1);
        logs.getLogger("http").warn("later");

        assertThat(written.list)
                .extracting(ILoggingEvent::getFormattedMessage)
                .contains("error", "other", "later")
                .containsOnlyOnce("further warnings of http are left out for up to a minute")
                .filteredOn("flood"::equals)
                .hasSize(20);
        assertThat(written.list).filteredOn(it -> it.getMessage().equals("own")).hasSize(100);
    }
}
