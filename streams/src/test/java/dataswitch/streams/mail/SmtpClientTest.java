package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;

class SmtpClientTest {
    private static void connect(String answers, LongSupplier clockNs) throws MessagingException {
        Properties options = new Properties();
        options.setProperty("mail.smtp.localhost", "switch.example");
        InputStream said = new ByteArrayInputStream(answers.getBytes(UTF_8));
        try (SmtpClient client = new SmtpClient(Session.getInstance(options), Duration.ofSeconds(60), clockNs)) {
            client.connect(new Socket() {
                @Override
                public InetAddress getInetAddress() {
                    return InetAddress.getLoopbackAddress();
                }

                @Override
                public InputStream getInputStream() {
                    return said;
                }

                @Override
                public OutputStream getOutputStream() {
                    return OutputStream.nullOutputStream();
                }
            });
        }
    }

    @Test
    void eachReplyMayHave64KiBInOneLineOrMany() throws MessagingException {
        String longest = "x".repeat((64 << 10) - 6) + "\r\n";
        connect("220 " + longest + "250 " + longest, () -> 0);

        assertThatThrownBy(() -> connect("220 x" + longest, () -> 0))
                .hasRootCauseMessage("an answer of the smart host is over 64 KiB");
        assertThatThrownBy(() -> connect("220 a\r\n" + "250-a\r\n".repeat(10_000), () -> 0))
                .hasRootCauseMessage("an answer of the smart host is over 64 KiB");
    }

    @Test
    void theTimeoutAppliesToAWholeSlowReply() throws MessagingException {
        AtomicLong nowNs = new AtomicLong();
        LongSupplier aSecondForEachByte = () -> nowNs.addAndGet(SECONDS.toNanos(1));
        connect("220 " + "x".repeat(50) + "\r\n250 " + "x".repeat(50) + "\r\n", aSecondForEachByte);

        assertThatThrownBy(() -> connect("220 " + "x".repeat(60) + "\r\n", aSecondForEachByte))
                .hasRootCauseMessage("an answer of the smart host did not end within timeout");
    }
}
