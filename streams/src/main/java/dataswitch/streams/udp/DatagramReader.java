package dataswitch.streams.udp;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Arrival;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.net.ChannelReadControl;
import dataswitch.streams.net.SocketResources;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Collects the datagrams from one pass of the event loop into one batch of arrivals. */
final class DatagramReader extends ChannelInboundHandlerAdapter {
    private final ChannelReadControl readControl;
    private final LongSupplier clockNs;
    private final FailureListener failures;
    private final RateLimitedLog log;
    private final List<Arrival> batch = new ArrayList<>();
    private long arrivedNs;
    private @Nullable Consumer<Subscriber> lateSenders;

    DatagramReader(ChannelReadControl readControl, SocketResources resources, RateLimitedLog log) {
        this.readControl = readControl;
        this.clockNs = resources.clockNs();
        this.failures = resources.failures();
        this.log = log;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        DatagramPacket datagram = (DatagramPacket) message;
        InetSocketAddress sender = datagram.sender();
        try {
            if (batch.isEmpty()) arrivedNs = clockNs.getAsLong();
            byte[] telegram = new byte[datagram.content().readableBytes()];
            datagram.content().readBytes(telegram);
            batch.add(new Arrival.Received(
                    Service.UDP, IpAddress.of(sender.getAddress()), sender.getPort(), Bytes.wrap(telegram), arrivedNs));
        } catch (RuntimeException fault) {
            failures.onFailure(fault);
            batch.add(new Arrival.Lost(IpAddress.of(sender.getAddress()), DropReason.INTERNAL_ERROR));
        } finally {
            datagram.release();
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        if (batch.isEmpty()) return;
        readControl.markActive();
        try {
            if (lateSenders == null) readControl.add(batch);
            else batch.stream().map(Arrival::sender).forEach(lateSenders);
        } finally {
            batch.clear();
        }
    }

    void dropFromNowOn(Consumer<Subscriber> onDropped) {
        lateSenders = onDropped;
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException) {
            log.warn(() -> "reading from udp " + context.channel().localAddress() + " failed: " + cause.getMessage());
        } else {
            failures.onFailure(cause);
        }
    }
}
