package dataswitch.streams.app.mqtt;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.MqttClientTransportConfig;
import dataswitch.config.transport.app.MqttSettings;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.protocol.Bytes;
import dataswitch.streams.link.LinkDriver;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a broker, with a bound on what it has received and a deadline for the broker's answers. It is never
 * used again after a failure: what was not acknowledged is still in the broker's session, or in a client's inbox.
 */
final class BrokerConnection {
    private static final int CONNECT_TIME_S = 10;
    private static final int ANSWER_TIME_S = 30;

    /** The memory of one message, in addition to its payload. */
    private static final int MESSAGE_BYTES = 1024;

    /** The socket is not read while unacknowledged messages take more than this. */
    private static final long MAX_HELD_BYTES = 16 << 20;

    private final MqttSettings settings;
    private final LinkDriver.Context context;
    private final Protocol protocol;
    private final Queue<Incoming> received = new ConcurrentLinkedQueue<>();
    private final AtomicLong heldBytes = new AtomicLong();
    private final AtomicInteger unanswered = new AtomicInteger();
    private final AtomicReference<@Nullable String> failure = new AtomicReference<>();
    private final SocketThread thread;
    private volatile long lastProgressNs;

    BrokerConnection(
            MqttSettings settings, MqttSettings.Version version, SocketThread thread, LinkDriver.Context context)
            throws IOException {
        this.settings = settings;
        this.context = context;
        this.thread = thread;
        MqttClientBuilder builder = MqttClient.builder()
                .identifier(settings.clientId())
                .transportConfig(transportTo(settings.broker()))
                .executorConfig()
                .nettyExecutor(thread.executor())
                .applicationScheduler(io.reactivex.schedulers.Schedulers.from(Runnable::run))
                .applyExecutorConfig()
                .addDisconnectedListener(event -> fail(BrokerErrors.describe(event.getCause())));
        this.protocol = version == MqttSettings.Version.V5 ? new Mqtt5Protocol(builder) : new Mqtt3Protocol(builder);
    }

    /** The library checks the host name against the certificate. */
    private static MqttClientTransportConfig transportTo(RemoteServerSettings broker) throws IOException {
        MqttClientSslConfig tls = broker.security() == RemoteServerSettings.Security.OFF
                ? null
                : MqttClientSslConfig.builder()
                        .trustManagerFactory(
                                broker.authority().isEmpty()
                                        ? null
                                        : RemoteServerSettings.trustOnly(
                                                broker.authority().get()))
                        .handshakeTimeout(CONNECT_TIME_S, SECONDS)
                        .build();
        return MqttClientTransportConfig.builder()
                .serverAddress(InetSocketAddress.createUnresolved(broker.host(), broker.port()))
                .sslConfig(tls)
                .socketConnectTimeout(CONNECT_TIME_S, SECONDS)
                .mqttConnectTimeout(CONNECT_TIME_S, SECONDS)
                .build();
    }

    void open() throws IOException {
        try {
            protocol.connect(settings, this::onMessage).get(ANSWER_TIME_S, SECONDS);
        } catch (ExecutionException e) {
            throw new IOException(BrokerErrors.describe(e), e);
        } catch (TimeoutException e) {
            throw new IOException(settings.broker() + " does not answer", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the link is closing", e);
        }
    }

    private void onMessage(Incoming message) {
        if (hasFailed()) return;
        long bytes = (long) message.size() + MESSAGE_BYTES;
        hold(bytes);
        received.add(message.withAcknowledge(() -> {
            hold(-bytes);
            message.acknowledge().run();
        }));
        context.wakeSignal().signal();
    }

    private void hold(long moreBytes) {
        long before = heldBytes.getAndAdd(moreBytes);
        if ((before > MAX_HELD_BYTES) != (before + moreBytes > MAX_HELD_BYTES)) thread.setReading(() -> !isFull());
    }

    /** While this is true, no answer of the broker can arrive. */
    boolean isFull() {
        return heldBytes.get() > MAX_HELD_BYTES;
    }

    private void fail(String cause) {
        failure.compareAndSet(null, cause);
        context.wakeSignal().signal();
    }

    boolean hasFailed() {
        return failure.get() != null;
    }

    /** Throws if the connection is lost, or if the broker has stopped answering. */
    void check() throws IOException {
        if (unanswered.get() > 0 && context.nowNs() - lastProgressNs > SECONDS.toNanos(ANSWER_TIME_S)) {
            fail("the broker has not answered for " + ANSWER_TIME_S + " s");
        }
        if (hasFailed()) throw new IOException(failure.get());
    }

    /** Each message must be acknowledged once. The library sends the acknowledgements in the order of the messages. */
    @Nullable
    Incoming nextMessage() {
        return received.poll();
    }

    /** The result is whether the broker has granted QoS 1. */
    CompletableFuture<Boolean> subscribe(String topic) {
        return watched(protocol.subscribe(topic).exceptionally(refused -> false));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // If it fails, the next message on the topic causes another try.
    void unsubscribe(String topic) {
        watched(protocol.unsubscribe(topic));
    }

    /** The result is empty after the broker's PUBACK, and otherwise has the reason why the message was not taken. */
    CompletableFuture<Optional<Throwable>> publish(String topic, Bytes payload) {
        return watched(protocol.publish(topic, payload).handle((answer, refusal) -> Optional.ofNullable(refusal)));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The caller gets the result itself.
    private <T> CompletableFuture<T> watched(CompletableFuture<T> answer) {
        if (unanswered.getAndIncrement() == 0) lastProgressNs = context.nowNs();
        answer.whenComplete((result, refusal) -> {
            lastProgressNs = context.nowNs();
            unanswered.decrementAndGet();
            context.wakeSignal().signal();
        });
        return answer;
    }

    /**
     * Sends DISCONNECT after the acknowledgements that are due. {@link #hasFailed} is true once the broker has closed.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The listener sees the end.
    void disconnect() {
        protocol.disconnect();
    }
}
