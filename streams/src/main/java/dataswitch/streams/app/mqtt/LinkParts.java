package dataswitch.streams.app.mqtt;

import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.app.ClientExchange;
import dataswitch.streams.link.LinkDriver;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** What the clients of one connection share. */
record LinkParts(BrokerConnection broker, ClientExchange exchange, LinkDriver.Context context) {
    long nowNs() {
        return context.nowNs();
    }

    /** Wakes the link's thread when the stage is complete. */
    @SuppressWarnings("FutureReturnValueIgnored") // The caller gets the result itself.
    <T> CompletableFuture<T> waking(CompletionStage<T> stage) {
        CompletableFuture<T> result = stage.toCompletableFuture();
        result.whenComplete((value, failure) -> context.wakeSignal().signal());
        return result;
    }

    /** Each client has logs of its own, so that its warnings do not hide those of another client. */
    RateLimitedLog newLog() {
        return new RateLimitedLog(MqttDriver.class, context.clockNs());
    }
}
