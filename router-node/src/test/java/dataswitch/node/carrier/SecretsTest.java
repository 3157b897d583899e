package dataswitch.node.carrier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import dataswitch.loadtest.carrier.SimulatedModem;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.node.rig.WithCarriers;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

/** The reported cause of a link failure holds no secret, even if the peer repeats the secret. */
class SecretsTest extends WithCarriers {
    private static final String SECRET = "73917391";
    private static final String SMS = "service = sms, subscribers = \"*\"";

    private final List<String> logged = new CopyOnWriteArrayList<>();

    @BeforeEach
    void readTheLog() {
        AppenderBase<ILoggingEvent> reader = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                logged.add(event.getFormattedMessage() + ThrowableProxyUtil.asString(event.getThrowableProxy()));
            }
        };
        Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
        reader.start();
        root.addAppender(reader);
        rig.own(() -> root.detachAppender(reader));
    }

    private void assertDown(String cause) {
        Rig.eventually(() -> assertThat(logged).anyMatch(line -> line.contains(rig.fill("link radio$A is down"))));
        assertThat(String.join("\n", logged)).doesNotContain(SECRET).contains(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1234 | pin = "%s"                       | the SIM refuses the PIN
            ''   | startup = [ATZ, "at+cpin %s"]    | the modem refuses startup command 2
            """)
    void aPinThatTheModemRefusesIsNotShown(String pin, String settings, String cause) throws IOException {
        rig.own(SimulatedModem.start(tetra.device("modem"), pin, shown::add));
        configure(
                "type = gsm-modem, device = \"%s\", %s".formatted(tetra.device("modem"), settings.formatted(SECRET)),
                SMS,
                "");
        assertDown(cause);
    }

    @Test
    void aPasswordThatTheCentreRefusesIsNotShown() throws IOException {
        ScriptedCentre centre = rig.own(new ScriptedCentre(new ServerSocket()));
        configure(
                "type = smpp, connect = \"127.0.0.1:%s\", system-id = a, password = %s"
                        .formatted(centre.port(), SECRET),
                SMS,
                "");
        centre.answerBind(0x0E, SECRET);
        assertDown("the centre refuses the bind with status 0E");
    }

    @ParameterizedTest
    @CsvSource({"535 5.7.8 Bad login, refuses the login with 535", "What is, breaks off the login"})
    void aPasswordThatTheSmartHostRefusesIsNotShown(String refusal, String cause) throws IOException {
        ServerSocket host = rig.own(new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1")));
        host.setSoTimeout((int) Rig.TIMEOUT.toMillis());
        configure(
                "type = smtp, domain = a.example, connect = \"127.0.0.1:%s\", user = ann, password = %s"
                        .formatted(host.getLocalPort(), SECRET),
                "service = email, subscribers = \"*\"",
                "");
        dispatch.send("<duty@depot.example $B>hello");
        String login;
        try (host;
                Socket client = host.accept()) {
            client.setSoTimeout((int) Rig.TIMEOUT.toMillis());
            BufferedReader in = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
            client.getOutputStream().write("220 host\r\n".getBytes(UTF_8));
            assertThat(in.readLine()).startsWith("EHLO");
            client.getOutputStream().write("250-host\r\n250 AUTH PLAIN\r\n".getBytes(UTF_8));
            login = in.readLine().replace("AUTH PLAIN ", "");
            assertThat(new String(Base64.getDecoder().decode(login), UTF_8)).endsWith(SECRET);
            client.getOutputStream().write((refusal + " " + login + " " + SECRET + "\r\n").getBytes(UTF_8));
        }
        assertDown(cause);
        assertThat(logged).noneMatch(line -> line.contains(login));
    }
}
