package dataswitch.node.limits;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Exceeds each limit that a peer or a file can reach, on one node with a heap of 256 MB. */
class LimitsInterop {
    private static final Path MANUAL = Path.of(System.getProperty("root.dir"), "docs", "limits.md");
    /** {@code -Dlimits=REGEX} picks rows. */
    private static final Pattern ONLY = Pattern.compile(System.getProperty("limits", ""));

    @TempDir
    static Path folder;

    private static SmallNode node;

    @BeforeAll
    static void start() throws IOException {
        node = new SmallNode(folder);
    }

    @AfterAll
    static void stop() throws Exception {
        node.close();
    }

    static Stream<Limit> limits() {
        return Stream.of(
                        TelegramLimits.ALL,
                        SocketLimits.ALL,
                        LinkLimits.ALL,
                        CarrierLimits.ALL,
                        SerialLimits.ALL,
                        MailLimits.ALL,
                        HttpLimits.ALL,
                        AdminLimits.ALL,
                        ClientLimits.ALL,
                        List.of(Limit.together(HttpLimits.BODY_TIME, MlpLimits.PUSH_TIME, VendorLimits.LOAD_TIME)),
                        VendorLimits.ALL,
                        MlpLimits.ALL,
                        FileLimits.ALL)
                .flatMap(List::stream)
                .filter(limit -> ONLY.matcher(limit.toString()).find());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("limits")
    void pastItsLimitAnInputIsRefusedAndTheNodeRoutesOn(Limit limit) throws Exception {
        for (String row : limit.rows()) assertThat(Files.readString(MANUAL)).contains("\n| " + row + " |");
        // Restarts the node, so that a row which crashes the node does not fail the later rows.
        if (!node.isRunning()) {
            stop();
            start();
        }
        try {
            limit.check().run(node);
            node.assertRoutes();
        } catch (Exception | AssertionError e) {
            throw new AssertionError(limit + (node.isRunning() ? ": " + e : " has ended the node"), e);
        } finally {
            node.endRow();
        }
    }
}
