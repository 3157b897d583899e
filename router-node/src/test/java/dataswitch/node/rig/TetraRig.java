package dataswitch.node.rig;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.DirectModeArea;
import dataswitch.loadtest.tetra.Quirk;
import dataswitch.loadtest.tetra.SimulatedRadio;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A rig's TETRA side: a folder for devices, the simulated air, and a queue of the messages that reached handsets. */
public final class TetraRig {
    private final Rig rig;
    private final Path folder;
    private final BlockingQueue<AirMessage> shown = new LinkedBlockingQueue<>();

    public TetraRig(Rig rig, Path folder) {
        this.rig = rig;
        this.folder = folder;
    }

    public Air air(DirectModeArea area, Quirk... quirks) {
        return rig.own(new Air(shown::add, area, Set.of(quirks)));
    }

    public Path device(String link) {
        return folder.resolve(link);
    }

    public SimulatedRadio radio(Air air, String link, String issi, SimulatedRadio.Dialect dialect) throws IOException {
        return rig.own(SimulatedRadio.start(air, issi, dialect, device(link), Duration.ZERO));
    }

    /** Returns the settings of a PEI link. Its name is unique to the test, so that its counters start at zero. */
    public String pei(String link, String settings) {
        return "links.%s$A = ${pei} { device = \"%s\", %s }\n".formatted(link, device(link), settings);
    }

    /**
     * Reloads with UDP gateway {@code $A} and SDS gateway {@code $B}, and returns the application to which the arrivals
     * at {@code $B} are routed. Gateway {@code $B} is on link {@code radio$A} and serves 7000-7999 unless its settings
     * say otherwise.
     */
    public Peer configure(String links, String gateway) {
        Peer application = rig.udp("127.0.0.2", rig.a());
        reconfigure(links, gateway, "");
        return application;
    }

    public void reconfigure(String links, String gateway, String moreGateways) {
        rig.configure(links + """
                node.drain-time = 1s
                applications.fleet {
                  gateways {
                    $A = ${udp}
                    $B = ${sds} { %s }
                    %s
                  }
                  routes = [{ from = "* $B", to = "127.0.0.2 $A" }]
                }""".formatted(gateway, moreGateways));
    }

    public AirMessage nextShown() throws InterruptedException {
        AirMessage airMessage = shown.poll(Rig.TIMEOUT.toSeconds(), SECONDS);
        assertThat(airMessage).as("a message at a handset").isNotNull();
        return airMessage;
    }

    /** Asserts that these messages reach handsets next, in this order. */
    public void expectShown(String... bursts) throws InterruptedException {
        for (String burst : bursts) assertThat(nextShown()).hasToString(rig.fill(burst));
    }

    public void awaitUp(String link, boolean up) {
        rig.awaitMetric(it -> it.sum("dataswitch_link_up", "link=" + link + rig.a()), up ? 1 : 0);
    }

    public long events(String event) {
        return rig.metrics().sum("dataswitch_link_events_total", "link=radio" + rig.a(), "event=" + event);
    }

    public void awaitLinkDropped(String reason, long count) {
        rig.awaitMetric(
                it -> it.sum("dataswitch_telegrams_dropped_total", "gateway=link:radio" + rig.a(), "reason=" + reason),
                count);
    }

    public long stage(String stage) {
        return rig.metrics().sum("dataswitch_delivery_stages_total", "gateway=" + rig.b(), "stage=" + stage);
    }
}
