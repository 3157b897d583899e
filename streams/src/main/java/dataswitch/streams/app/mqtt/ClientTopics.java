package dataswitch.streams.app.mqtt;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.client.ClientSettings;
import dataswitch.streams.RateLimitedLog;
import java.util.concurrent.CompletableFuture;

/** One client's topics on one connection, and its subscription. */
final class ClientTopics {
    private static final int SUBSCRIBE_AGAIN_S = 10;

    private final String topic;
    private final LinkParts link;
    private final SendTopic sends;
    private final RateLimitedLog log;
    private ClientSettings client;
    private InboxTopic inbox;
    private CompletableFuture<Boolean> subscription;
    private long subscribedNs;

    ClientTopics(ClientSettings client, String topic, LinkParts link) {
        this.client = client;
        this.topic = topic;
        this.link = link;
        this.log = link.newLog();
        this.sends = new SendTopic(topic + "/problems", link);
        this.inbox = new InboxTopic(client, topic + "/inbox", link);
        this.subscription = link.broker().subscribe(sendTopicOf(topic));
        this.subscribedNs = link.nowNs();
    }

    static String sendTopicOf(String topic) {
        return topic + "/send";
    }

    /** A reload can give the topic to another client, or the client to another gateway. */
    void configure(ClientSettings reloaded) {
        client = reloaded;
        if (inbox.address().equals(reloaded.address())) return;
        inbox.stopReading();
        inbox = new InboxTopic(reloaded, topic + "/inbox", link);
    }

    boolean isSubscribing() {
        return !subscription.isDone();
    }

    void onMessage(Incoming message) {
        if (message.isRetained()) {
            // It would come again with every connection.
            log.warn(() -> "link " + link.context().name() + " ignores the retained message on " + message.topic());
            message.acknowledge().run();
        } else {
            sends.add(message);
        }
    }

    void takeAnswers() {
        inbox.settle();
        sends.acknowledge(client);
    }

    void receive() {
        sends.submit(client);
        if (subscription.getNow(true) || link.broker().hasFailed()) return;
        log.warn(() -> "the broker of link " + link.context().name() + " has refused the subscription to "
                + sendTopicOf(topic) + " with QoS 1");
        if (link.nowNs() - subscribedNs < SECONDS.toNanos(SUBSCRIBE_AGAIN_S)) return;
        subscription = link.broker().subscribe(sendTopicOf(topic));
        subscribedNs = link.nowNs();
    }

    void publishItems() {
        inbox.publish();
    }

    void stopReadingItems() {
        inbox.stopReading();
    }

    boolean isIdle() {
        return inbox.isIdle() && sends.isIdle();
    }

    void remove() {
        inbox.stopReading();
        link.broker().unsubscribe(sendTopicOf(topic));
        sends.discard();
    }
}
