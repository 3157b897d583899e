package dataswitch.streams;

import static dataswitch.streams.InterfaceStub.stub;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A departure that records how it was settled, and in which a test can inject a fault. */
public final class RecordingDeparture {
    /** The reason for each drop, and the method's name for each other settlement. */
    public final List<Object> settlements = new CopyOnWriteArrayList<>();

    public final Departure departure = stub(Departure.class, this::onCall);
    private final Subscriber destination;
    private final int port;
    private final Bytes body;
    private volatile String faultyMethod = "";
    private volatile boolean isExpired;

    public RecordingDeparture(Subscriber destination, int port, Bytes body) {
        this.destination = destination;
        this.port = port;
        this.body = body;
    }

    public RecordingDeparture failingIn(String method) {
        faultyMethod = method;
        return this;
    }

    public void expire() {
        isExpired = true;
    }

    private Object onCall(String method, Object[] args) {
        if (method.equals(faultyMethod)) throw new IllegalStateException("injected");
        return switch (method) {
            case "destination" -> destination;
            case "port", "hashCode" -> port;
            case "header" -> Bytes.EMPTY;
            case "body" -> body;
            case "size" -> body.size();
            case "history" -> Departure.History.DELIVERED;
            case "isExpired" -> isExpired;
            case "isWithheld", "isSuperseded", "isUrgent" -> false;
            case "headStartNs" -> 0L;
            case "copyId" -> new CopyId(new TelegramId(1, 1), 0);
            case "dropped" -> settlements.add(args[0]);
            case "delivered", "failedPermanently", "returned", "deferred" -> settlements.add(method);
            default -> null;
        };
    }
}
