package dataswitch.node.demo;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.typesafe.config.ConfigUtil;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.Node;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Starts the demo's node and peers, and walks through the routing rules with them. */
public final class Demo implements RunningDemo {
    private static final long REPORT_GAP_NS = SECONDS.toNanos(10);

    private final PrintWriter out;
    private final DemoPeers peers;
    private final DemoPeers.Application dispatch;
    private final DemoPeers.Application vehicle;
    private final DemoPeers.Application archive;
    private final DemoPeers.Application vendor;
    private final @Nullable DemoRadio radio;
    private final DemoCarriers carriers;
    private final Endpoint admin;
    private final DemoClient client = new DemoClient();
    private final DemoOperator operator;
    private final Endpoint clientApi;
    private final TemporaryFolder folder;
    private final String tiles;
    private final Path file;
    private final Node node;
    private long reportedNs = System.nanoTime();
    private int reports;
    private @Nullable DemoTraffic traffic;

    private Demo(PrintWriter out, String tiles) throws IOException, InvalidConfiguration {
        // The demo's configuration is in a folder of its own, where a relative path would start.
        this.tiles = tiles.isEmpty() || tiles.contains("://")
                ? tiles
                : Path.of(tiles).toAbsolutePath().toString();
        this.out = out;
        this.peers = new DemoPeers(out);
        this.dispatch = peers.application("dispatch", Service.UDP, 6400);
        this.archive = peers.application("archive", Service.TCP, 6401);
        this.vehicle = peers.application("vehicle", Service.UDP, 6402);
        this.vendor = peers.application("vendor", Service.UDP, 6403);
        this.radio = DemoRadio.isPossible() ? new DemoRadio() : null;
        this.admin = DemoPeers.free(Service.TCP, 8080);
        this.operator = new DemoOperator(admin, peers);
        this.clientApi = DemoPeers.free(Service.TCP, DemoClient.PREFERRED_PORT);
        this.folder = TemporaryFolder.make();
        this.carriers = new DemoCarriers(folder.path(), radio != null);
        this.file = folder.write("demo.conf", configuration());
        this.node = Node.start(file);
    }

    public static Demo start(PrintWriter out, String tiles) throws IOException, InvalidConfiguration {
        out.println("Starting a switch and its simulated peers on 127.0.0.1 ...");
        return new Demo(out, tiles);
    }

    private String configuration() {
        return """
                dataswitch {
                  admin.listen = "%s"
                  data-dir = "%s"
                  applications.fleet {
                    gateways {
                      %s
                      %s
                      %s
                    }
                    routes = [{ from = "* %s", to = ["127.0.0.1 %s", "127.0.0.1 %s"] }]
                  }
                  applications.vendor.gateways {
                    %s
                  }
                %s}
                """.formatted(
                        admin,
                        folder.path().resolve("data").toString().replace('\\', '/'),
                        gateway(dispatch, "udp"),
                        gateway(archive, "tcp"),
                        gateway(vehicle, "udp"),
                        vehicle.gatewayId(),
                        dispatch.gatewayId(),
                        archive.gatewayId(),
                        gateway(vendor, "udp"),
                        (radio == null ? "" : radioConfiguration(radio))
                                + carriers.configuration()
                                + client.configuration(clientApi)
                                + (tiles.isEmpty() ? "" : "admin.map.tiles = " + ConfigUtil.quoteString(tiles) + "\n"));
    }

    private String radioConfiguration(DemoRadio present) {
        return """
                  links.radio { type = pei, device = "%s", min-gap = 200ms }
                  applications.fleet.gateways.130 {
                    service = sds, link = radio, subscribers = ["7000-7999"], reports-to = sender
                  }
                  applications.fleet {
                    gateways.10 { service = sds, link = radio, subscribers = ["7000-7999"], handler = lip }
                    routes = ${dataswitch.applications.fleet.routes} [{ from = "* 10", to = "127.0.0.1 %s" }]
                    locations.history = 1h
                    mlp-clients.dispatch.password = demo
                  }
                """.formatted(present.device(), dispatch.gatewayId());
    }

    private static String gateway(DemoPeers.Application application, String service) {
        return "%s { service = %s, listen = \"%s\", subscribers = [\"127.0.0.0/8\"] }  # %s"
                .formatted(application.gatewayId(), service, application.gateway(), application.name());
    }

    @Override
    public void tour() throws IOException, InterruptedException {
        peers.heading("User routing: the header names the destination, and the switch puts the sender in its place.");
        peers.send(dispatch, vehicle.header() + "Go to Harbour Road 12");
        String received = peers.expect(vehicle);

        peers.heading("So a reply that keeps the header finds its way back.");
        peers.send(vehicle, received.substring(0, received.indexOf('>') + 1) + "On our way");
        peers.expect(dispatch);

        peers.heading("Switch routing: with no header the routes decide. This one fans out to UDP and TCP.");
        peers.send(vehicle, "status: on scene");
        peers.expect(dispatch);
        peers.expect(archive);

        if (radio != null) tourRadio(radio);
        if (radio != null) tourLocation(radio);
        carriers.tour(peers, dispatch);
        tourClient();

        peers.heading("Applications are isolated. The sender is not told, but the operator is.");
        long droppedBefore = node.totals().dropped();
        peers.send(vendor, vehicle.header() + "Let me in");
        awaitDropAfter(droppedBefore);
        peers.say("switch", "counts", node.totals().toString());
    }

    private void tourRadio(DemoRadio present) throws IOException, InterruptedException {
        peers.heading(
                "TETRA: port 130 is text on a radio at a serial port. The sender learns how far its telegram came.");
        peers.send(dispatch, "<" + DemoRadio.HANDSET + " 130>Where are you?");
        present.expect(peers);
        for (int stage = 0; stage < 3; stage++) peers.expect(dispatch);
        present.type(peers, dispatch.header() + "At the harbour");
        peers.expect(dispatch);
        present.expect(peers);
    }

    private void tourClient() throws IOException, InterruptedException {
        peers.heading("A client posts a text over HTTP, and gets a receipt.");
        String id = client.send(peers, clientApi, clientsDestination());
        if (radio == null) peers.expect(vehicle);
        else radio.expect(peers);
        client.expectReceipt(peers, clientApi);
        operator.showJournalOf(id);
    }

    private String clientsDestination() {
        return radio == null ? "127.0.0.1 " + vehicle.gatewayId() : DemoRadio.HANDSET + " 130";
    }

    private void tourLocation(DemoRadio present) throws IOException, InterruptedException {
        peers.heading(
                "Location: an MLP client asks where a radio is. The switch polls it, and routes a tracking record.");
        peers.say("MLP client", "asks", "slir " + DemoRadio.HANDSET);
        String request = "<svc_init><hdr><client><id>dispatch</id><pwd>demo</pwd></client></hdr><slir><msids><msid>"
                + DemoRadio.HANDSET + "</msid></msids></slir></svc_init>";
        String answer = HttpClient.newHttpClient()
                .send(
                        java.net.http.HttpRequest.newBuilder(URI.create("http://" + admin + "/mlp"))
                                .timeout(Duration.ofSeconds(30))
                                .POST(java.net.http.HttpRequest.BodyPublishers.ofString(request))
                                .build(),
                        java.net.http.HttpResponse.BodyHandlers.ofString())
                .body();
        present.expect(peers);
        peers.expect(dispatch);
        peers.say("MLP client", "gets", answer.replaceFirst("(?s).*(<coord>.*</coord>).*", "... $1 ..."));
    }

    private void awaitDropAfter(long droppedBefore) throws IOException {
        long deadlineNs = System.nanoTime() + SECONDS.toNanos(10);
        while (node.totals().dropped() == droppedBefore || node.totals().queued() > 0) {
            if (System.nanoTime() - deadlineNs > 0) throw new IOException("The switch counted no drop.");
            peers.showArrivals();
        }
    }

    @Override
    public void keepRunning() throws IOException, InvalidConfiguration {
        if (radio != null) {
            traffic = new DemoTraffic(folder);
            Files.writeString(
                    file, configuration() + traffic.configuration() + (tiles.isEmpty() ? DemoMap.write(folder) : ""));
            Optional<InvalidConfiguration> refused = node.reload();
            if (refused.isPresent()) throw refused.get();
            peers.heading("Three agencies now drive around a made-up town, send texts and make the usual mistakes.");
        }
        peers.heading("The console is at http://" + admin + "/");
        peers.heading("The switch runs on until Ctrl-C. In another terminal, try:");
        out.printf("  bin/dataswitch send %s '%shello'%n", dispatch.gateway(), vehicle.header());
        if (radio != null) out.printf("  bin/dataswitch send %s '<7001 130>hello'%n", dispatch.gateway());
        out.printf(
                "  bin/dataswitch explain --config %s --from '127.0.0.1 %s' '%shello'%n",
                file, vendor.gatewayId(), vehicle.header());
        out.printf("  bin/dataswitch status --admin %s%n", admin);
        out.printf(
                "  bin/dataswitch trace --admin %s --gateway %s%n",
                admin, traffic == null ? dispatch.gatewayId() : 131);
        if (radio != null) out.printf("  curl -s http://%s/api/v1/radios%n", admin);
        out.printf("  curl -s http://%s/metrics | grep ^dataswitch_telegrams%n%n", admin);
        client.printHints(out, clientApi, clientsDestination());
    }

    /** Prints what has arrived, and sends a status telegram every ten seconds. */
    @Override
    public void poll() throws IOException {
        if (System.nanoTime() - reportedNs >= REPORT_GAP_NS) {
            reportedNs = System.nanoTime();
            peers.send(vehicle, "status: report " + ++reports);
        }
        if (radio != null) radio.showArrivals(peers);
        carriers.showArrivals(peers);
        if (traffic != null) traffic.poll();
        operator.showNewEmergency();
        peers.showArrivals();
    }

    @Override
    public void close() throws IOException {
        peers.close();
        node.close();
        carriers.close();
        if (radio != null) radio.close();
        if (traffic != null) traffic.close();
        folder.close();
        peers.heading("Stopped. The ledger: " + node.totals());
    }
}
