package dataswitch.node.clientapi;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.client.ClientSettings;
import dataswitch.protocol.Bytes;
import dataswitch.streams.app.ClientMessageParser;
import dataswitch.streams.app.Problem;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.timeout.TimeoutException;
import io.netty.util.ReferenceCountUtil;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Serves the HTTP requests of one connection, one after another. The next request is not read until the last answer is
 * written, so a slow reader holds at most one answer.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the connection.
final class HttpSession extends ChannelInboundHandlerAdapter implements ClientConnection.Protocol {
    private static final Duration REQUEST_TIME = Duration.ofSeconds(10);
    private static final Duration ANSWER_TIME = Duration.ofSeconds(90);
    private static final Duration WRITE_TIME = Duration.ofSeconds(15);
    private static final Duration IDLE_TIME = Duration.ofSeconds(100);
    private static final Reply PREFLIGHT = Reply.NO_CONTENT
            .withHeader("Access-Control-Allow-Methods", "GET, POST")
            .withHeader("Access-Control-Allow-Headers", "Authorization, Content-Type, Idempotency-Key")
            .withHeader("Access-Control-Max-Age", "600");

    private enum State {
        IDLE,
        READING,
        ANSWERING,
        WRITING,
        CLOSING
    }

    private final Channel channel;
    private final ClientConnection connection;
    private final Deque<HttpObject> pipelined = new ArrayDeque<>(0);
    private State state = State.IDLE;
    private @Nullable String origin;
    private boolean isSending;
    private boolean keepAlive;
    private ByteArrayOutputStream body = new ByteArrayOutputStream(0);
    private Runnable onWhole = () -> {};
    private Future<Reply> answer = new CompletableFuture<>();

    HttpSession(Channel channel, ClientConnection connection) {
        this.channel = channel;
        this.connection = connection;
        connection.speak(this);
        connection.setDeadline(REQUEST_TIME);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (!(message instanceof HttpObject part) || state == State.CLOSING) {
            ReferenceCountUtil.release(message);
        } else if (state == State.ANSWERING || state == State.WRITING) {
            pipelined.add(part);
            channel.config().setAutoRead(false);
        } else {
            onPart(part);
        }
    }

    private void onPart(HttpObject part) {
        try {
            if (part instanceof HttpRequest request) onHead(request);
            if (part instanceof HttpContent content) onContent(content);
        } catch (ProblemException refused) {
            end(refused.problem());
        } finally {
            ReferenceCountUtil.release(part);
        }
    }

    private void onHead(HttpRequest request) {
        state = State.READING;
        origin = null;
        connection.setDeadline(REQUEST_TIME);
        RequestHead head = RequestHead.of(
                request, connection.shared().clients().clients().api().orElse(null));
        origin = head.origin();
        keepAlive = HttpUtil.isKeepAlive(request);
        onWhole = actionOf(head);
        if (HttpUtil.getContentLength(request, 0L) > ClientMessageParser.MAX_MESSAGE_BYTES) {
            throw new ProblemException(Problems.TOO_LONG);
        }
        if (HttpUtil.is100ContinueExpected(request)) {
            channel.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
        }
    }

    private Runnable actionOf(RequestHead head) {
        if (head.request().method().equals(HttpMethod.OPTIONS)) return () -> write(PREFLIGHT);
        if (head.is(HttpMethod.GET, RequestHead.OPENAPI_PATH)) return () -> write(ClientApi.OPENAPI);
        if (head.is(HttpMethod.GET, RequestHead.STREAM_PATH)) {
            ClientSettings known = head.token().map(connection::authenticate).orElse(null);
            return () -> StreamSession.open(channel, connection, head, known);
        }
        ClientSettings client =
                connection.authenticate(head.token().orElseThrow(() -> new ProblemException(Problems.UNAUTHORIZED)));
        RequestHead.Match match = head.match(connection.shared().routes());
        return () -> serve(
                match.route(),
                new ClientRequest(
                        client,
                        match.variable(),
                        head.uri().parameters(),
                        head.request().headers().get("Idempotency-Key"),
                        Bytes.wrap(takeBody())));
    }

    private void onContent(HttpContent content) {
        if (content.decoderResult().isFailure()) {
            throw new ProblemException(Problem.malformed("The body's chunks are broken."));
        }
        int size = content.content().readableBytes();
        if (body.size() + size > ClientMessageParser.MAX_MESSAGE_BYTES) throw new ProblemException(Problems.TOO_LONG);
        if (!connection.tryHold(size)) throw new ProblemException(Problems.NO_MEMORY);
        if (size > 0) body.writeBytes(ByteBufUtil.getBytes(content.content()));
        if (!(content instanceof LastHttpContent)) return;
        onWhole.run();
        takeBody();
        // A request counts against the memory budget until it is answered, because its telegrams are held that long.
        if (state != State.ANSWERING) connection.endMessage();
    }

    private byte[] takeBody() {
        byte[] whole = body.toByteArray();
        if (whole.length > 0) body = new ByteArrayOutputStream(0);
        return whole;
    }

    private void serve(ClientRoute route, ClientRequest request) {
        state = State.ANSWERING;
        isSending = route.method().toString().equals("POST");
        connection.setDeadline(ANSWER_TIME);
        try {
            CompletableFuture<Reply> pending = route.handler().apply(request);
            answer = pending;
            connection.when(pending, (reply, failure) -> {
                if (state == State.ANSWERING) write(reply != null ? reply : replyTo(requireNonNull(failure)));
            });
        } catch (RuntimeException failure) {
            write(replyTo(failure));
        }
    }

    private Reply replyTo(Throwable failure) {
        if (failure instanceof ProblemException refused) return Reply.of(refused.problem());
        if (failure instanceof TimeoutException) return Reply.of(Problems.INBOX_UNREACHABLE);
        connection.shared().failures().onFailure(failure);
        return Reply.of(Problems.INTERNAL);
    }

    private void write(Reply reply) {
        state = State.WRITING;
        connection.endMessage();
        connection.setDeadline(WRITE_TIME);
        if (reply.problem() != null) connection.shared().onProblem().accept(reply.problem());
        channel.writeAndFlush(reply.toResponse(origin, keepAlive)).addListener(written -> {
            if (!written.isSuccess() || !keepAlive) connection.close();
            else if (pipelined.isEmpty()) {
                readNext();
            } else channel.eventLoop().execute(this::readNext); // Lets other connections go between pipelined requests.
        });
    }

    private void readNext() {
        if (state != State.WRITING) return;
        state = State.IDLE;
        connection.setDeadline(IDLE_TIME);
        while (!pipelined.isEmpty() && (state == State.IDLE || state == State.READING)) onPart(pipelined.remove());
        if (pipelined.isEmpty()) channel.config().setAutoRead(true);
    }

    @Override
    public void onDeadline() {
        if (state == State.READING) end(Problems.TOO_SLOW);
        else if (state == State.ANSWERING) {
            refuse(Problem.unavailable("There was no answer in time."));
        } else connection.close();
    }

    /**
     * The rest of the request is read and thrown away. A socket that closes with unread bytes would take the answer
     * with it.
     */
    @Override
    public void end(Problem problem) {
        if (state == State.CLOSING) return;
        if (state == State.IDLE) {
            connection.close();
        } else if (state == State.WRITING || (state == State.ANSWERING && isSending)) {
            // What a POST has asked for is under way, so a refusal would be wrong.
            keepAlive = false;
        } else {
            refuse(problem);
        }
    }

    /** For a connection that has no place. It is not counted, so it gets only a moment to read the answer. */
    void refuseAndClose(Problem problem) {
        refuse(problem);
        channel.eventLoop().schedule(connection::close, 1, SECONDS);
    }

    private void refuse(Problem problem) {
        release();
        connection.setDeadline(ClientConnection.CLOSING_TIME);
        connection.shared().onProblem().accept(problem);
        channel.config().setAutoRead(true);
        channel.writeAndFlush(Reply.of(problem).toResponse(origin, false)).addListener(written -> {
            if (channel instanceof DuplexChannel socket && channel.pipeline().get(SslHandler.class) == null) {
                socket.shutdownOutput();
            }
        });
    }

    private void release() {
        state = State.CLOSING;
        answer.cancel(false);
        takeBody();
        while (!pipelined.isEmpty()) ReferenceCountUtil.release(pipelined.remove());
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        release();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        connection.onFault(cause);
    }
}
