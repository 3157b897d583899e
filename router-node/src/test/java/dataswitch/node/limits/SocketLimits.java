package dataswitch.node.limits;

import static dataswitch.node.limits.SmallNode.assertSilent;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;

/** The limits of the sockets of UDP and TCP gateways. */
final class SocketLimits {
    private static final String UNREAD = "x".repeat(30_000);

    static final List<Limit> ALL = List.of(
            new Limit("Datagrams that wait in the kernel", SocketLimits::sendFasterThanTheNodeReads),
            new Limit("Tracking report over the air", node -> {
                node.add("", "$AIR = ${udp} { over-the-air = tetra, long-tracking = refuse }");
                node.expectDrop("$AIR", "too-long", () -> node.sendUdp("$AIR", "x".repeat(41)));
            }),
            new Limit("TCP connections to a gateway", SocketLimits::connectTooOften),
            new Limit("TCP deliveries at once", SocketLimits::holdTheOnlyDelivery),
            new Limit("Time for a TCP delivery", node -> {
                node.add("", "$STALLED = ${tcp} { write-timeout = 200ms }");
                node.listen("127.0.0.3", "$STALLED");
                node.expectDrop("$STALLED", "send-failed", () -> node.sendUdp("$UDP", "<127.0.0.3 $STALLED>" + UNREAD));
            }));

    private SocketLimits() {}

    private static void sendFasterThanTheNodeReads(SmallNode node) throws IOException {
        node.add("", "$NARROW = ${udp} { receive-buffer = 4KiB }");
        Rig.eventually(() -> {
            for (int i = 0; i < 500; i++) node.sendUdp("$NARROW", "x".repeat(1000));
            assertThat(node.metrics().sum("dataswitch_udp_kernel_dropped_total", node.fill("gateway=$NARROW")))
                    .isPositive();
        });
    }

    private static void connectTooOften(SmallNode node) throws IOException {
        node.add("", "$BUSY = ${tcp} { read-timeout = 1h, max-connections = 1024 }");
        List<Socket> open = new ArrayList<>();
        for (int i = 0; i < 1024; i++) open.add(node.connect("127.0.2." + (1 + i % 8), "$BUSY", "x"));
        Socket waiting = node.connect("127.0.0.3", "$BUSY", "x");
        waiting.shutdownOutput();
        assertSilent(waiting);
        open.get(0).close();
        assertThat(waiting.getInputStream().read()).isEqualTo(-1);
    }

    private static void holdTheOnlyDelivery(SmallNode node) throws IOException {
        node.add("", "$SINGLE = ${tcp} { max-deliveries = 1, write-timeout = 1h }");
        ServerSocket first = node.listen("127.0.0.3", "$SINGLE");
        ServerSocket second = node.listen("127.0.0.4", "$SINGLE");
        node.sendUdp("$UDP", "<127.0.0.3 $SINGLE>" + UNREAD);
        Socket holder = node.own(first.accept());
        node.sendUdp("$UDP", "<127.0.0.4 $SINGLE>x");
        second.setSoTimeout(SmallNode.MOMENT_MS);
        assertThatThrownBy(second::accept).isInstanceOf(SocketTimeoutException.class);
        holder.close();
        second.setSoTimeout((int) Rig.TIMEOUT.toMillis());
        second.accept().close();
    }
}
