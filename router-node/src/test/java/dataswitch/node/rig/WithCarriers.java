package dataswitch.node.rig;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.carrier.ReceivedMessage;
import dataswitch.protocol.Endpoint;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.BeforeEach;

/**
 * A test with a node, an application on UDP gateway {@code $A}, and a queue of the messages that reached the carriers'
 * subscribers.
 */
public abstract class WithCarriers extends WithTetra {
    protected final BlockingQueue<ReceivedMessage> shown = new LinkedBlockingQueue<>();
    protected Peer dispatch;

    @BeforeEach
    void openApplication() {
        dispatch = rig.udp("127.0.0.2", rig.a());
    }

    protected static Endpoint freeEndpoint() {
        return Rig.endpoint("127.0.0.1", FreePorts.free());
    }

    /** Reloads with link {@code radio$A} and its gateway {@code $B}, whose arrivals are routed to the application. */
    protected void configure(String link, String gateway, String more) {
        rig.configure("""
                node.drain-time = 1s
                links.radio$A { %s }
                applications.fleet {
                  gateways { $A = ${udp}, $B { link = radio$A, %s } }
                  routes = [{ from = "* $B", to = "127.0.0.2 $A" }]
                  %s
                }""".formatted(link, gateway, more));
    }

    protected ReceivedMessage nextShown() throws InterruptedException {
        ReceivedMessage next = shown.poll(Rig.TIMEOUT.toSeconds(), SECONDS);
        assertThat(next).as("a message at a carrier's subscriber").isNotNull();
        return next;
    }

    /** Asserts that these messages reach subscribers next. Each is written as its recipient, a space and its text. */
    protected void expectShown(String... messages) throws InterruptedException {
        for (String message : messages) {
            ReceivedMessage next = nextShown();
            assertThat(next.to() + " " + next.text()).isEqualTo(rig.fill(message));
        }
    }
}
