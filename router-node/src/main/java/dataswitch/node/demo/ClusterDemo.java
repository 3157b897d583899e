package dataswitch.node.demo;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.Node;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Several nodes in one process, with a radio on the last of them only. */
public final class ClusterDemo implements RunningDemo {
    private final PrintWriter out;
    private final DemoPeers peers;
    private final DemoPeers.Application dispatch;
    private final DemoRadio radio = new DemoRadio();
    private final List<Endpoint> gateways = new ArrayList<>();
    private final List<Endpoint> admins = new ArrayList<>();
    private final DemoClient client = new DemoClient();
    private final List<Endpoint> clientApis = new ArrayList<>();
    private final List<Node> nodes = new ArrayList<>();

    private ClusterDemo(PrintWriter out) throws IOException {
        this.out = out;
        this.peers = new DemoPeers(out);
        this.dispatch = peers.application("dispatch", Service.UDP, 6400);
    }

    public static RunningDemo start(PrintWriter out, int count) throws IOException, InvalidConfiguration {
        out.println("Starting a cluster of " + count + " nodes and its simulated peers on 127.0.0.1 ...");
        ClusterDemo demo = new ClusterDemo(out);
        Endpoint seed = DemoPeers.free(Service.TCP, 17_355);
        for (int i = 0; i < count; i++) {
            demo.startNode(i, i == 0 ? seed : DemoPeers.free(Service.TCP, 17_355 + i), seed, i == count - 1);
        }
        return demo;
    }

    private void startNode(int index, Endpoint listen, Endpoint seed, boolean hasRadio)
            throws IOException, InvalidConfiguration {
        gateways.add(DemoPeers.free(Service.UDP, 7400 + index));
        // The user works with node 2, since the tour stops node 1. So node 2 gets the default ports.
        int offset = index == 1 ? 0 : 10 * (index + 1);
        admins.add(DemoPeers.free(Service.TCP, 8080 + offset));
        clientApis.add(DemoPeers.free(Service.TCP, DemoClient.PREFERRED_PORT + offset));
        Path file = Files.writeString(Files.createTempFile("dataswitch-demo-", ".conf"), """
                dataswitch {
                  admin.listen = "%s"
                  cluster { listen = "%s", seeds = ["%s"] }
                  links.radio { type = pei, device = "%s", min-gap = 200ms }
                  applications.fleet.gateways {
                    %s { service = udp, listen = "%s", subscribers = ["127.0.0.0/8"] }
                    130 { service = sds, link = radio, subscribers = ["7000-7999"] }
                  }
                %s}
                """.formatted(
                        admins.get(index),
                        listen,
                        seed,
                        hasRadio ? radio.device() : radio.device().resolveSibling("absent"),
                        dispatch.gatewayId(),
                        gateways.get(index),
                        client.configuration(clientApis.get(index))));
        file.toFile().deleteOnExit();
        nodes.add(Node.start(file));
        peers.say(
                "node " + (index + 1),
                "joins",
                "with its gateway at " + gateways.get(index) + (hasRadio ? ", and the radio" : ""));
    }

    @Override
    public void tour() throws IOException, InterruptedException {
        peers.heading("A radio that is plugged into one node serves them all.");
        for (int i = 0; i < nodes.size(); i++) sendThrough(i);

        peers.heading("Node 1 stops. It first hands its subscribers, and whatever waits for them, to the others.");
        nodes.get(0).close();
        sendThrough(1);
        radio.type(peers, dispatch.header() + "Still here");
        peers.expect(dispatch);
        radio.expect(peers);
    }

    private void sendThrough(int node) throws IOException, InterruptedException {
        peers.send(
                new DemoPeers.Application(dispatch.name(), dispatch.peer(), gateways.get(node)),
                "<" + DemoRadio.HANDSET + " 130>Through node " + (node + 1));
        radio.expect(peers);
    }

    @Override
    public void keepRunning() {
        peers.heading("The console is at http://" + admins.get(1) + "/");
        peers.heading("The other nodes run on until Ctrl-C. In another terminal, try:");
        out.printf("  bin/dataswitch status --admin %s%n", admins.get(1));
        out.printf("  bin/dataswitch send %s '<7001 130>hello'%n", gateways.get(1));
        out.printf("  curl -s http://%s/metrics | grep ^dataswitch_cluster%n%n", admins.get(1));
        client.printHints(out, clientApis.get(1), DemoRadio.HANDSET + " 130");
    }

    @Override
    public void poll() throws IOException {
        radio.showArrivals(peers);
        peers.showArrivals();
    }

    @Override
    public void close() throws IOException {
        nodes.forEach(Node::close);
        peers.close();
        radio.close();
        peers.heading("Stopped. The ledger of each node:");
        for (int i = 0; i < nodes.size(); i++) {
            peers.say("node " + (i + 1), "counts", nodes.get(i).totals().toString());
        }
    }
}
