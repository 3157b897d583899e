package dataswitch.streams.udp;

import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Arrival;
import dataswitch.streams.Departure;
import dataswitch.streams.net.ChannelReadControl;
import dataswitch.streams.net.EpollListeningSocket;
import dataswitch.streams.net.ListeningChannel;
import dataswitch.streams.net.LoopTasks;
import dataswitch.streams.net.SocketResources;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.jspecify.annotations.Nullable;

/**
 * One of a gateway's UDP sockets on Linux, as a pair of streams. Deliveries leave through the socket too, so that they
 * come from the gateway's own port. The socket's event loop owns all of this state.
 */
public final class UdpChannel implements ListeningChannel {
    /** Other sockets of the loop get their turn after so much. */
    private static final int DATAGRAMS_PER_TURN = 512;

    private static final int BYTES_PER_TURN = 256 << 10;

    private final UdpSocket socket;
    private final SocketResources resources;
    private final EpollListeningSocket readiness;
    private final ChannelReadControl readControl;
    private final LoopTasks tasks;
    private final DepartureWriter writer;
    private final List<Arrival> arrivals = new ArrayList<>();
    private @Nullable Consumer<Subscriber> lateSenders;

    UdpChannel(UdpSocket socket, SocketResources resources) {
        this.socket = socket;
        this.resources = resources;
        this.readiness = new EpollListeningSocket(socket.descriptor, socket.loop());
        this.readControl = new ChannelReadControl(readiness, resources, () -> true);
        this.tasks = new LoopTasks(socket.loop(), readControl::fail);
        this.writer = new DepartureWriter(socket, resources, readiness::setWriting);
        readiness.register(new EpollListeningSocket.Owner() {
            @Override
            public void onReadable() {
                read();
            }

            @Override
            public void onWritable() {
                writer.resume();
            }

            @Override
            public void onFailure(Throwable fault) {
                readControl.fail(fault);
            }
        });
    }

    private void read() {
        ReceiveBuffer buffer = ReceiveBuffer.ofThisThread();

        try {
            int bytes = 0;
            int before;
            // A read that leaves slots free has emptied the socket, and another would only cost a system call.
            do {
                before = arrivals.size();
                bytes += buffer.read(socket.descriptor.intValue(), resources, arrivals);
            } while (arrivals.size() - before == ReceiveBuffer.SLOTS
                    && arrivals.size() < DATAGRAMS_PER_TURN
                    && bytes < BYTES_PER_TURN);
        } catch (IOException e) {
            socket.warnOfFailedRead(e);
        }
        if (arrivals.isEmpty()) return;
        readControl.markActive();
        if (lateSenders == null) readControl.add(arrivals);
        else arrivals.stream().map(Arrival::sender).forEach(lateSenders);
        arrivals.clear();
    }

    @Override
    public void configure(GatewaySettings gateway, IpSettings ip) {
        tasks.execute(() -> {
            try {
                if (socket.descriptor.isOpen()) socket.descriptor.setReceiveBufferSize(ip.receiveBufferBytes());
            } catch (IOException e) {
                resources.failures().onFailure(e);
            }
        });
    }

    @Override
    public Source<List<Arrival>, NotUsed> arrivals() {
        return readControl.source();
    }

    @Override
    public Sink<List<Departure>, CompletionStage<Done>> departures() {
        return Flow.<List<Departure>>create().mapAsync(1, writer::write).toMat(Sink.ignore(), Keep.right());
    }

    @Override
    public int window() {
        return UdpChannels.WINDOW;
    }

    /** For telegrams that leave at once, without having waited in a queue. */
    public UdpSocket socket() {
        return socket;
    }

    @Override
    public void runOnOwnThread(Runnable task) {
        tasks.runOnLoop(task);
    }

    @Override
    public void stopListening(Duration timeout, Consumer<Subscriber> tooLate) {
        readControl.stop(timeout, () -> {
            readControl.finish();
            // The socket stays open for deliveries, so datagrams still arrive. Read them, and count them as dropped.
            lateSenders = tooLate;
            readiness.setReading(true);
        });
    }

    @Override
    public CompletionStage<Done> close() {
        return readControl.close();
    }
}
