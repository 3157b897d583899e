package dataswitch.loadtest.fleet;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.Histogram;

/** Opens a scenario's links and clients, and plays its fleets. All calls come from one thread, and none blocks. */
public final class FleetPlayer implements AutoCloseable {
    private static final int MAX_HEARD = 65_536;

    private final Account account;
    private final Deliveries deliveries;
    private final BlockingQueue<Heard> heard = new ArrayBlockingQueue<>(MAX_HEARD);
    private final AtomicLong overflowed = new AtomicLong();
    private final Map<FleetScenario.Link, PlayedLink> links = new LinkedHashMap<>();
    private final Map<FleetScenario.Client, PlayedClient> clients = new LinkedHashMap<>();
    private final Map<String, PlayedFleet> fleets = new LinkedHashMap<>();

    private FleetPlayer(FleetScenario scenario, Account account) {
        this.account = account;
        this.deliveries = new Deliveries(
                scenario.fleets(),
                account,
                (fleet, radio, order) ->
                        requireNonNull(fleets.get(fleet.name())).obey(radio, order));
    }

    /**
     * Relative device paths start in {@code folder}. Throws {@link IOException} with a message for the user if a link
     * or a client cannot be opened.
     */
    public static FleetPlayer open(FleetScenario scenario, Path folder, Account account) throws IOException {
        FleetPlayer player = new FleetPlayer(scenario, account);
        try {
            player.openAll(scenario, folder);
            return player;
        } catch (IOException e) {
            player.close();
            throw e;
        }
    }

    private void openAll(FleetScenario scenario, Path folder) throws IOException {
        for (FleetScenario.Client client : scenario.clients()) {
            clients.put(client, PlayedClient.connect(client, this::hear));
        }
        for (FleetScenario.Link link : scenario.links()) {
            links.put(link, new PlayedLink(link, folder, account, this::hear));
        }
        for (FleetScenario.Group fleet : scenario.fleets()) {
            PlayedLink link = requireNonNull(links.get(fleet.link()));
            PlayedClient client = requireNonNull(clients.get(fleet.client()));
            fleets.put(fleet.name(), new PlayedFleet(scenario, fleet, link, client, account));
        }
    }

    private void hear(Heard next) {
        if (!heard.offer(next)) overflowed.incrementAndGet();
    }

    /** Returns the names of the links that the switch has not yet set up for all that their radios send. */
    public List<String> unreadyLinks() {
        return links.entrySet().stream()
                .filter(link -> !link.getValue().isReady())
                .map(link -> link.getKey().name())
                .toList();
    }

    /** Sends one position of each fleet. {@link Deliveries#unprobed} tells which have not come through. */
    public void sendProbes() {
        fleets.values().forEach(fleet -> deliveries.expectProbe(fleet.sendProbe(), fleet.fleet()));
    }

    /** Makes everything due that is due up to {@code untilNs}. Both times are from the start of the test. */
    public void playTo(long untilNs, long nowNs) {
        fleets.values().forEach(fleet -> fleet.playTo(untilNs, nowNs));
    }

    /** Sends what the links take, and counts what has come. {@code startNs} is a time of {@link System#nanoTime}. */
    public void exchange(long startNs) {
        links.values().forEach(PlayedLink::flush);
        for (int left = heard.size(); left > 0; left--) deliveries.take(heard.remove(), startNs);
    }

    public boolean isIdle() {
        return !account.expectsMore() && links.values().stream().allMatch(PlayedLink::isIdle);
    }

    /** Counts what still waits for a link as not sent, and what has not come as lost. */
    public void giveUp() {
        links.values().forEach(PlayedLink::giveUpWaiting);
        account.giveUpBefore(Long.MAX_VALUE);
    }

    public Deliveries deliveries() {
        return deliveries;
    }

    /** Returns how many position reports have been due. */
    public long positions() {
        return fleets.values().stream().mapToLong(PlayedFleet::positions).sum();
    }

    /** Returns how many telegrams the switch's ledger should have as received. */
    public long sentToSwitch() {
        return links.values().stream().mapToLong(PlayedLink::sent).sum() + account.tally(Kind.TEXT_OUT).sent;
    }

    /** Returns how many it should have as delivered. That includes the radios' answers to orders. */
    public long deliveredBySwitch() {
        return deliveries.telegrams()
                + overflowed.get()
                + links.values().stream().mapToLong(PlayedLink::answers).sum();
    }

    /** Returns how many deliveries were not counted in time. */
    public long overflowed() {
        return overflowed.get();
    }

    /** Returns how late the radios' messages were made. */
    public Histogram ownDelayUs() {
        Histogram all = new Histogram(3);
        fleets.values().forEach(fleet -> all.add(fleet.ownDelayUs()));
        return all;
    }

    @Override
    public void close() throws IOException {
        clients.values().forEach(PlayedClient::close);
        for (PlayedLink link : links.values()) link.close();
    }
}
