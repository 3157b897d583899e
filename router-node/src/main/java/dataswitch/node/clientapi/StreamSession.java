package dataswitch.node.clientapi;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.client.ClientSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.streams.app.Answers;
import dataswitch.streams.app.ClientMessage;
import dataswitch.streams.app.ClientMessageParser;
import dataswitch.streams.app.JsonWriter;
import dataswitch.streams.app.Problem;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketDecoderConfig;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketFrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import io.netty.util.ReferenceCountUtil;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One client's WebSocket. It is not read while its sends wait for their answers in numbers, or while the client does
 * not read.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the connection.
final class StreamSession extends SimpleChannelInboundHandler<WebSocketFrame>
        implements ClientConnection.Protocol, StreamRequests.Socket {
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(5);
    private static final long PING_INTERVAL_NS = SECONDS.toNanos(30);
    private static final long SILENT_TIME_NS = SECONDS.toNanos(90);
    private static final long SLOW_TIME_NS = SECONDS.toNanos(10);

    /** Room for the frames' own heads, and for a read that ends one message and begins the next. */
    private static final int MAX_RAW_BYTES = ClientMessageParser.MAX_MESSAGE_BYTES + (128 << 10);

    private static final int MAX_CLIENT_HEAD_BYTES = 14;

    /** A client that has shown its token. {@code items} is null if its items are pushed. */
    private record Member(StreamRequests requests, @Nullable StreamItems items) {}

    private final Channel channel;
    private final ClientConnection connection;
    private @Nullable Member member;
    private boolean closing;
    private long readNs;
    private long messageStartNs;
    private long pingedNs;
    private long fullSinceNs;

    private StreamSession(Channel channel, ClientConnection connection) {
        this.channel = channel;
        this.connection = connection;
        this.readNs = connection.nowNs();
        this.pingedNs = readNs;
    }

    /**
     * Turns an HTTP connection into a WebSocket. {@code client} is null if the token is to come as the first message.
     */
    static void open(Channel channel, ClientConnection connection, RequestHead head, @Nullable ClientSettings client) {
        HttpHeaders headers = head.request().headers();
        if (!head.uri().rawQuery().isEmpty()) {
            throw new ProblemException(Problem.malformed(
                    "The stream takes no parameters. Give the token in Authorization, or as the first message."));
        }
        if (!"13".equals(headers.get(HttpHeaderNames.SEC_WEBSOCKET_VERSION))
                || !headers.contains(HttpHeaderNames.SEC_WEBSOCKET_KEY)
                || !headers.contains(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET, true)
                || !headers.containsValue(HttpHeaderNames.CONNECTION, HttpHeaderValues.UPGRADE, true)) {
            throw new ProblemException(426, "upgrade-required", "This path is for a WebSocket.");
        }
        WebSocketDecoderConfig frames = WebSocketDecoderConfig.newBuilder()
                .maxFramePayloadLength(ClientMessageParser.MAX_MESSAGE_BYTES)
                .closeOnProtocolViolation(false)
                .build();
        new WebSocketServerHandshaker13(RequestHead.STREAM_PATH, null, frames)
                .handshake(
                        channel,
                        new DefaultFullHttpRequest(
                                HttpVersion.HTTP_1_1,
                                HttpMethod.GET,
                                RequestHead.STREAM_PATH,
                                Unpooled.EMPTY_BUFFER,
                                headers,
                                EmptyHttpHeaders.INSTANCE));
        StreamSession session = new StreamSession(channel, connection);
        ChannelPipeline pipeline = channel.pipeline();
        pipeline.addBefore(pipeline.context(WebSocketFrameDecoder.class).name(), null, session.new Meter());
        pipeline.remove(HttpSession.class);
        pipeline.addLast(new WebSocketFrameAggregator(ClientMessageParser.MAX_MESSAGE_BYTES), session);
        connection.speak(session);
        connection.setDeadline(CHECK_INTERVAL);
        if (client != null) session.admit(client);
    }

    private void admit(ClientSettings settings) {
        Address client = settings.address();
        if (!connection.shared().connections().tryAddStream(client)) {
            end(new Problem(429, DropReason.TOO_MANY_CONNECTIONS.toString(), "This client has too many streams."));
            return;
        }
        StreamItems items = settings.fetchesItems() ? new StreamItems(channel, connection, client, this::write) : null;
        member = new Member(new StreamRequests(connection, client, this), items);
        channel.closeFuture().addListener(closed -> {
            connection.shared().connections().removeStream(client);
            withItems(StreamItems::stop);
        });
        withItems(StreamItems::readMore);
    }

    private void withItems(Consumer<StreamItems> action) {
        if (member != null && member.items != null) action.accept(member.items);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
        boolean isMessage = frame instanceof TextWebSocketFrame || frame instanceof BinaryWebSocketFrame;
        // A ping may come between the fragments of a message, which then still holds its memory.
        if (isMessage || connection.messageBytes() <= frame.content().readableBytes() + MAX_CLIENT_HEAD_BYTES) {
            connection.endMessage();
        }
        if (frame instanceof CloseWebSocketFrame) {
            channelReadComplete(context);
            if (closing) connection.close();
            else channel.writeAndFlush(frame.retain()).addListener(ChannelFutureListener.CLOSE);
            startClosing();
        } else if (frame instanceof PingWebSocketFrame && !closing) {
            channel.writeAndFlush(new PongWebSocketFrame(frame.content().retain()));
        } else if (isMessage && !closing) {
            onMessage(ClientMessageParser.parse(ByteBufUtil.getBytes(frame.content())));
        }
    }

    private void onMessage(ClientMessage message) {
        if (member == null) {
            authenticate(message);
        } else if (message instanceof ClientMessage.Sends sends) {
            member.requests.send(sends.all());
        } else if (message instanceof ClientMessage.Invalid invalid) {
            member.requests.refuse(invalid.problem(), invalid.reference());
        } else if (!(message instanceof ClientMessage.Ack ack)) {
            member.requests.refuse(Problem.malformed("This stream has its token already."), "");
        } else if (member.items == null) {
            member.requests.refuse(Problems.ITEMS_ARE_PUSHED, "");
        } else {
            member.requests.acknowledge(ack.ids());
        }
    }

    private void authenticate(ClientMessage message) {
        try {
            if (!(message instanceof ClientMessage.Auth auth)) throw new ProblemException(Problems.UNAUTHORIZED);
            ClientSettings client = connection.authenticate(auth.token());
            admit(client);
            if (!closing) {
                write(List.of(new JsonWriter()
                        .field("type", "ready")
                        .field("client", client.address().toString())
                        .end()));
            }
        } catch (ProblemException refused) {
            end(refused.problem());
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        if (member != null) member.requests.flush();
        onLoadChanged();
    }

    /** All frames go into one buffer, which costs much less than a write for each. */
    @Override
    public void write(List<Bytes> frames) {
        if (closing) return;
        int size = 0;
        for (Bytes frame : frames) size += frame.size() + TextFrames.MAX_HEAD_BYTES;
        ByteBuf buffer = channel.alloc().ioBuffer(size);
        for (Bytes frame : frames) TextFrames.write(frame, buffer);
        channel.writeAndFlush(buffer);
    }

    @Override
    public void onSettled(List<String> itemIds) {
        withItems(items -> items.onSettled(itemIds));
    }

    @Override
    public void onLoadChanged() {
        channel.config()
                .setAutoRead(closing || (channel.isWritable() && (member == null || !member.requests.isFull())));
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        fullSinceNs = connection.nowNs();
        onLoadChanged();
        withItems(StreamItems::readMore);
    }

    @Override
    public void onDeadline() {
        long nowNs = connection.nowNs();
        connection.setDeadline(CHECK_INTERVAL);
        if (!channel.config().isAutoRead()) messageStartNs = nowNs;
        if (closing || nowNs - readNs > SILENT_TIME_NS) {
            connection.close();
        } else if (member == null) {
            end(Problems.UNAUTHORIZED);
        } else if (!channel.isWritable() && nowNs - fullSinceNs > SLOW_TIME_NS) {
            end(new Problem(408, "slow-reader", "The client does not read. Its items stay in its inbox."));
        } else if (connection.holdsBudget() && nowNs - messageStartNs > SLOW_TIME_NS) {
            end(Problems.TOO_SLOW);
        } else {
            withItems(items -> items.repeatIfDue(nowNs));
            pingIfDue(nowNs);
        }
    }

    private void pingIfDue(long nowNs) {
        if (nowNs - pingedNs < PING_INTERVAL_NS) return;
        pingedNs = nowNs;
        channel.writeAndFlush(new PingWebSocketFrame());
    }

    @Override
    public void end(Problem problem) {
        if (closing) return;
        connection.shared().onProblem().accept(problem);
        write(List.of(Answers.of(problem, "")));
        int status = problem.isTemporary()
                ? WebSocketCloseStatus.TRY_AGAIN_LATER.code()
                : problem.equals(Problems.TOO_LONG)
                        ? WebSocketCloseStatus.MESSAGE_TOO_BIG.code()
                        : WebSocketCloseStatus.POLICY_VIOLATION.code();
        channel.writeAndFlush(new CloseWebSocketFrame(status, problem.reason()));
        startClosing();
    }

    private void startClosing() {
        closing = true;
        withItems(StreamItems::stop);
        connection.setDeadline(ClientConnection.CLOSING_TIME);
        onLoadChanged();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof CorruptedWebSocketFrameException broken) {
            end(
                    broken.closeStatus().equals(WebSocketCloseStatus.MESSAGE_TOO_BIG)
                            ? Problems.TOO_LONG
                            : Problem.malformed("A frame is broken."));
        } else if (cause instanceof TooLongFrameException) {
            end(Problems.TOO_LONG);
        } else {
            connection.onFault(cause);
        }
    }

    /** Counts the bytes of a message before Netty's decoder gathers them. */
    private final class Meter extends ChannelInboundHandlerAdapter {
        private boolean isOverrun;

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            int size = ((ByteBuf) message).readableBytes();
            readNs = connection.nowNs();
            if (!connection.holdsBudget()) messageStartNs = readNs;
            isOverrun = isOverrun || !connection.tryHold(size) || connection.messageBytes() > MAX_RAW_BYTES;
            if (!isOverrun) {
                context.fireChannelRead(message);
                return;
            }
            ReferenceCountUtil.release(message);
            if (member == null) end(Problems.UNAUTHORIZED);
            else end(connection.messageBytes() > MAX_RAW_BYTES ? Problems.TOO_LONG : Problems.NO_MEMORY);
        }
    }
}
