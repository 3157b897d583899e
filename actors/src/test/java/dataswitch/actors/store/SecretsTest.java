package dataswitch.actors.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.actors.Fixtures;
import dataswitch.config.StoreSettings;
import dataswitch.config.value.Secret;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            //HOST/d?password=zq1                  | refused
            //HOST/d?user=ann&sslpassword=zq1      | refused
            //HOST?password=zq1                    | not a valid URL
            //HOST/d/e?password=zq1                | not a valid URL
            //HOST/d?password=zq1%                 | not a valid URL
            //ann:zq1/zq2@HOST/d                   | not a valid URL
            //ann:zq1@127.0.0.1/d                  | use store.user and store.password
            //HOST/d&password=zq1                  | use store.user and store.password
            //HOST/d?sslmode=require;password=zq1  | use store.user and store.password
            """)
    void aStoreThatCannotBeOpenedDoesNotShowThePasswordInItsUrl(String url, String cause) throws IOException {
        ByteArrayOutputStream shown = new ByteArrayOutputStream();
        // The driver logs through the JDK, whose default is standard error.
        StreamHandler log = new StreamHandler(shown, new SimpleFormatter());
        Logger.getLogger("").addHandler(log);
        try (Socket notListening = new Socket()) {
            notListening.bind(new InetSocketAddress("127.0.0.1", 0));
            StoreSettings settings = new StoreSettings(
                    Optional.of(new Secret(
                            "jdbc:postgresql:" + url.replace("HOST", "127.0.0.1:" + notListening.getLocalPort()))),
                    Optional.empty(),
                    Optional.empty(),
                    Path.of("unused"),
                    1024);
            assertThatThrownBy(() -> TelegramTable.open(
                            settings, new StoreClock(Fixtures.tracking().clock())))
                    .isInstanceOfSatisfying(SQLException.class, failure -> {
                        log.flush();
                        failure.printStackTrace(new PrintStream(shown, true, UTF_8));
                        assertThat(shown.toString(UTF_8)).doesNotContain("zq");
                        assertThat(failure.getMessage()).contains(cause);
                    });
        } finally {
            Logger.getLogger("").removeHandler(log);
        }
    }
}
