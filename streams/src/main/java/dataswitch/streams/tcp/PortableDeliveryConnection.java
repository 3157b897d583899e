package dataswitch.streams.tcp;

import dataswitch.config.value.Listener;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.streams.net.EventLoops;
import dataswitch.streams.net.LoopTasks;
import dataswitch.streams.net.NettyFutures;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An outgoing connection through Netty's own channel, where there is no epoll. */
final class PortableDeliveryConnection implements DeliveryConnection {
    private final EventLoop loop;
    private final EventLoops loops;
    private @Nullable Channel channel;

    PortableDeliveryConnection(EventLoop loop, EventLoops loops) {
        this.loop = loop;
        this.loops = loops;
    }

    @Override
    public void start(Endpoint local, Endpoint remote, Bytes telegram, Listener listener) {
        Handler handler = new Handler(listener);
        Bootstrap bootstrap = new Bootstrap()
                .group(loop)
                .channelFactory(loops.clientChannels(remote.host()))
                .disableResolver()
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 0)
                .option(ChannelOption.SO_REUSEADDR, local.port() != 0)
                // A receiver that sends nothing may close its own side first.
                .option(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .handler(handler);
        InetSocketAddress from =
                local.host().isWildcard() ? new InetSocketAddress(local.port()) : local.toSocketAddress();
        ChannelFuture connecting = local.host().isWildcard() && local.port() == 0
                ? bootstrap.connect(remote.toSocketAddress())
                : bootstrap.connect(remote.toSocketAddress(), from);
        // If the process has no file handle left, there is no socket, and the future belongs to another thread.
        if (connecting.cause() != null) {
            listener.onError(connecting.cause().getMessage());
            return;
        }
        channel = connecting.channel();
        handler.onSuccess(connecting, () -> handler.write(connecting.channel(), telegram));
    }

    /** The TCP state cannot be read here, so bytes that the kernel has accepted count as acknowledged. */
    @Override
    public boolean isAcknowledged() {
        return true;
    }

    @Override
    public void close(boolean reset) {
        if (channel == null) return;
        if (reset && channel.isActive()) channel.config().setOption(ChannelOption.SO_LINGER, 0);
        NettyFutures.close(channel);
    }

    private final class Handler extends ChannelInboundHandlerAdapter {
        private final Listener listener;
        private final LoopTasks tasks;

        Handler(Listener listener) {
            this.listener = listener;
            this.tasks = new LoopTasks(loop, listener::onFailure);
        }

        void write(Channel connected, Bytes telegram) {
            // If nothing listens there, the kernel may pick the destination's port as ours, and connect us to
            // ourselves.
            if (Objects.equals(connected.localAddress(), connected.remoteAddress())) {
                listener.onError("nothing listens there");
                return;
            }
            listener.onConnected();
            onSuccess(
                    connected.writeAndFlush(Unpooled.wrappedBuffer(telegram.toArray())),
                    () -> onSuccess(((DuplexChannel) connected).shutdownOutput(), listener::onWritten));
        }

        void onSuccess(ChannelFuture step, Runnable next) {
            tasks.whenDone(step, () -> {
                if (step.isSuccess()) next.run();
                else listener.onError(step.cause().getMessage());
            });
        }

        /** Bytes from the receiver are not part of the protocol, and are discarded. */
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            ReferenceCountUtil.release(message);
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof ChannelInputShutdownEvent) listener.onReceiverClosed();
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            listener.onReceiverClosed();
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (cause instanceof IOException) listener.onError(cause.getMessage());
            else listener.onFailure(cause);
        }
    }
}
