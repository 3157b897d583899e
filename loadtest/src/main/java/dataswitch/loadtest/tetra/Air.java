package dataswitch.loadtest.tetra;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A simulated TETRA network or direct-mode area. Every address has a handset, unless it belongs to an attached radio, a
 * router or a group. All events run on one thread, in the order in which they were requested.
 */
public final class Air implements AutoCloseable {
    private static final String BROADCAST = "16777215";
    private static final int MAX_STORED = 1000;
    private static final int HOME_MODE_CHARACTERS = 24;

    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(1, task -> {
        Thread made = new Thread(task, "simulated-air");
        made.setDaemon(true);
        return made;
    });
    private final Consumer<AirMessage> onHandset;
    private final @Nullable DirectModeArea area;
    private final Set<Quirk> quirks;
    private final Map<String, Consumer<AirMessage>> stations = new ConcurrentHashMap<>();
    private final Map<String, List<String>> groups = new ConcurrentHashMap<>();
    private final Set<String> switchedOff = ConcurrentHashMap.newKeySet();
    private final List<AirMessage> stored = new ArrayList<>();
    private final AtomicInteger references = new AtomicInteger();
    private volatile Consumer<AirMessage> onMissed = airMessage -> {};

    /**
     * {@code onHandset} gets each message that reaches a handset, with that handset as its destination. Without an
     * {@code area}, every radio reaches every other.
     */
    public Air(Consumer<AirMessage> onHandset, @Nullable DirectModeArea area, Set<Quirk> quirks) {
        this.onHandset = onHandset;
        this.area = area;
        this.quirks = quirks;
    }

    public void addGroup(String gssi, List<String> members) {
        groups.put(gssi, List.copyOf(members));
    }

    /** {@code listener} gets each message that finds its handset switched off. */
    public void onMissed(Consumer<AirMessage> listener) {
        onMissed = listener;
    }

    public void switchOff(String handset) {
        switchedOff.add(handset);
    }

    /** Switches a handset on. The network then delivers the messages that it has stored for the handset. */
    public void switchOn(String handset) {
        after(Duration.ZERO, () -> {
            switchedOff.remove(handset);
            List<AirMessage> waiting = stored.stream()
                    .filter(airMessage -> airMessage.to().equals(handset))
                    .toList();
            stored.removeAll(waiting);
            waiting.forEach(this::carry);
        });
    }

    /** Sends these bytes from a handset. */
    public void send(String from, String to, int service, String hex) {
        AirMessage airMessage = new AirMessage(
                from,
                to,
                service,
                hex.toUpperCase(Locale.ROOT),
                area == null ? AirMessage.DIRECT : area.workingPath(from, to));
        after(Duration.ZERO, () -> carry(airMessage));
    }

    /** Sends a text from a handset, and asks for a report that it was received. */
    public void sendText(String from, String to, String text) {
        String coded = AirMessage.coded(text).toHex();
        send(from, to, AirMessage.TYPE_4, "8204%02X%s".formatted(references.incrementAndGet() % 128, coded));
    }

    /** Returns how many events are queued or running. */
    public int backlog() {
        return thread.getQueue().size() + thread.getActiveCount();
    }

    void attach(String issi, Consumer<AirMessage> station) {
        stations.put(issi, station);
    }

    boolean isDirectMode() {
        return area != null;
    }

    boolean isGroup(String address) {
        return groups.containsKey(address) || address.equals(BROADCAST);
    }

    boolean has(Quirk quirk) {
        return quirks.contains(quirk);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failure.
    void after(Duration delay, Runnable task) {
        try {
            thread.schedule(() -> runAndReportFailure(task), delay.toNanos(), NANOSECONDS);
        } catch (RejectedExecutionException closed) {
            // The simulation is over.
        }
    }

    private static void runAndReportFailure(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), e);
        }
    }

    void carry(AirMessage airMessage) {
        List<String> members = airMessage.to().equals(BROADCAST)
                ? Stream.concat(groups.values().stream().flatMap(List::stream), stations.keySet().stream())
                        .distinct()
                        .toList()
                : groups.getOrDefault(airMessage.to(), List.of(airMessage.to()));
        for (String member : members) {
            if (member.equals(airMessage.from())
                    || (area != null && !area.connects(airMessage.from(), member, airMessage.repeater()))) {
                continue;
            }
            Consumer<AirMessage> station = stations.get(member);
            if (station != null) {
                station.accept(airMessage);
            } else if (!switchedOff.contains(member)) {
                atHandset(member, airMessage);
            } else if (!isGroup(airMessage.to())) {
                onMissed.accept(airMessage);
                if (area == null && airMessage.isTransfer()) atNetwork(airMessage);
            }
        }
    }

    private void atHandset(String handset, AirMessage airMessage) {
        boolean tooLong = airMessage.service() == AirMessage.TYPE_4
                && airMessage.hex().startsWith("DC")
                && airMessage.text().orElse("").length() > HOME_MODE_CHARACTERS;
        if (!tooLong) {
            onHandset.accept(new AirMessage(
                    airMessage.from(), handset, airMessage.service(), airMessage.hex(), airMessage.repeater()));
        }
        if (!airMessage.isTransfer()) return;
        if (tooLong) {
            report(handset, airMessage, "4D");
            return;
        }
        boolean mayBeShort = has(Quirk.SHORT_REPORTS) && (airMessage.octet(1) & 2) == 0;
        String reference = airMessage.hex().substring(4, 6);
        if ((airMessage.octet(1) & 4) != 0) {
            if (mayBeShort) carry(airMessage.answer(handset, AirMessage.STATUS, "7E" + reference));
            else report(handset, airMessage, "00");
        }
        if ((airMessage.octet(1) & 8) != 0) {
            if (mayBeShort) carry(airMessage.answer(handset, AirMessage.STATUS, "7F" + reference));
            else report(handset, airMessage, "02");
        }
    }

    /** Handles a message for a handset that is off: the network stores it, or reports it as undeliverable. */
    private void atNetwork(AirMessage airMessage) {
        boolean stores = (airMessage.octet(1) & 1) != 0 && stored.size() < MAX_STORED;
        if (stores) stored.add(airMessage);
        if (!stores || (airMessage.octet(1) & 0xC) != 0) report(airMessage.to(), airMessage, stores ? "22" : "4B");
    }

    private void report(String from, AirMessage transfer, String status) {
        carry(transfer.answer(
                from,
                AirMessage.TYPE_4,
                transfer.hex().substring(0, 2) + "10" + status + transfer.hex().substring(4, 6)));
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
