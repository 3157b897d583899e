package dataswitch.node.demo;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.InvalidConfiguration;
import dataswitch.node.Node;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** Starts the demo's node and peers, and walks through the routing rules with them. */
public final class Demo implements AutoCloseable {
    private static final long REPORT_GAP_NS = SECONDS.toNanos(10);

    private final PrintWriter out;
    private final Stage stage;
    private final Stage.Application dispatch;
    private final Stage.Application vehicle;
    private final Stage.Application archive;
    private final Stage.Application vendor;
    private final Endpoint admin;
    private final Path file;
    private final Node node;
    private long reportedNs = System.nanoTime();
    private int reports;

    private Demo(PrintWriter out) throws IOException, InvalidConfiguration {
        this.out = out;
        this.stage = new Stage(out);
        this.dispatch = stage.application("dispatch", Service.UDP, 6400);
        this.archive = stage.application("archive", Service.TCP, 6401);
        this.vehicle = stage.application("vehicle", Service.UDP, 6402);
        this.vendor = stage.application("vendor", Service.UDP, 6403);
        this.admin = Stage.free(Service.TCP, 8080);
        this.file = Files.writeString(Files.createTempFile("dataswitch-demo-", ".conf"), configuration());
        file.toFile().deleteOnExit();
        this.node = Node.start(file);
    }

    public static Demo start(PrintWriter out) throws IOException, InvalidConfiguration {
        out.println("Starting a switch and its simulated peers on 127.0.0.1 ...");
        return new Demo(out);
    }

    private String configuration() {
        return """
                dataswitch {
                  admin.listen = "%s"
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
                }
                """.formatted(
                        admin,
                        gateway(dispatch, "udp"),
                        gateway(archive, "tcp"),
                        gateway(vehicle, "udp"),
                        vehicle.port(),
                        dispatch.port(),
                        archive.port(),
                        gateway(vendor, "udp"));
    }

    private static String gateway(Stage.Application application, String service) {
        return "%s { service = %s, listen = \"%s\", subscribers = [\"127.0.0.0/8\"] }  # %s"
                .formatted(application.port(), service, application.gateway(), application.name());
    }

    public void tour() throws IOException {
        stage.heading("User routing: the header names the destination, and the switch puts the sender in its place.");
        stage.send(dispatch, vehicle.header() + "Go to Harbour Road 12");
        String order = stage.expect(vehicle);

        stage.heading("So a reply that keeps the header finds its way back.");
        stage.send(vehicle, order.substring(0, order.indexOf('>') + 1) + "On our way");
        stage.expect(dispatch);

        stage.heading("Switch routing: with no header the routes decide. This one fans out to UDP and TCP.");
        stage.send(vehicle, "status: on scene");
        stage.expect(dispatch);
        stage.expect(archive);

        stage.heading("Applications are isolated. The sender is not told, but the operator is.");
        long droppedBefore = node.totals().dropped();
        stage.send(vendor, vehicle.header() + "Let me in");
        awaitDropAfter(droppedBefore);
        stage.say("switch", "counts", node.totals().toString());
    }

    private void awaitDropAfter(long droppedBefore) throws IOException {
        long deadlineNs = System.nanoTime() + SECONDS.toNanos(10);
        while (node.totals().dropped() == droppedBefore || node.totals().queued() > 0) {
            if (System.nanoTime() - deadlineNs > 0) throw new IOException("The switch counted no drop.");
            stage.showArrivals();
        }
    }

    public void invite() {
        stage.heading("The switch runs on until Ctrl-C. In another terminal, try:");
        out.printf("  bin/dataswitch send %s '%shello'%n", dispatch.gateway(), vehicle.header());
        out.printf(
                "  bin/dataswitch explain --config %s --from '127.0.0.1 %s' '%shello'%n",
                file, vendor.port(), vehicle.header());
        out.printf("  curl -s http://%s/metrics | grep ^dataswitch_telegrams%n%n", admin);
    }

    /** Shows what has arrived, and now and then makes a little traffic. */
    public void carryOn() throws IOException {
        if (System.nanoTime() - reportedNs >= REPORT_GAP_NS) {
            reportedNs = System.nanoTime();
            stage.send(vehicle, "status: report " + ++reports);
        }
        stage.showArrivals();
    }

    @Override
    public void close() throws IOException {
        stage.close();
        node.close();
        stage.heading("Stopped. The ledger: " + node.totals());
    }
}
