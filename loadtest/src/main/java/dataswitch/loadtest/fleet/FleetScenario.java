package dataswitch.loadtest.fleet;

import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.protocol.Position;
import java.net.URI;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The radios and clients of a load test, and what happens to them. */
public record FleetScenario(List<Group> fleets, List<Event> events, long seed) {
    /**
     * A router or a serial radio that the test plays.
     *
     * @param carriesReports whether texts ask for delivery reports, in both directions
     */
    public record Link(String name, TestEndpoint endpoint, boolean carriesReports) {
        public boolean isRouter() {
            return endpoint instanceof TestEndpoint.Sdr;
        }
    }

    /** A client that the test plays. The scheme of {@code url} chooses between HTTP and WebSocket. */
    public record Client(String name, URI url, String token) {
        public boolean usesWebSocket() {
            return url.getScheme().startsWith("ws");
        }

        /** Leaves out the token, which is a secret. */
        @Override
        public String toString() {
            return name + " at " + url;
        }
    }

    /** How many of each kind one radio has in an hour, on average. */
    public record Hourly(double statuses, double textsSent, double textsReceived, double emergencies) {}

    /** How the radios move, and how often they report until the switch orders otherwise. */
    public record Movement(Position centre, double drivingShare, Duration reportEvery) {}

    /**
     * The status numbers that each radio sends in turn.
     *
     * @param emergency the status that the emergency key sends. Without it, the key sends a LIP report.
     */
    public record Statuses(List<Integer> numbers, Optional<Integer> emergency) {}

    /**
     * One fleet: radios with consecutive ISSIs on one link, and the client that gets all that they send.
     *
     * @param textGateway the gateway id with which the client addresses a radio
     */
    public record Group(
            String name,
            Link link,
            Client client,
            int firstIssi,
            int radios,
            int switchedOff,
            int textGateway,
            Movement movement,
            Statuses statuses,
            Hourly hourly) {
        /** Returns the radio's index in this fleet, or -1. */
        int indexOf(String issi) {
            if (issi.isEmpty() || issi.length() > 8 || !issi.chars().allMatch(Character::isDigit)) return -1;
            int number = Integer.parseInt(issi);
            return has(number) ? number - firstIssi : -1;
        }

        public boolean has(int issi) {
            return issi >= firstIssi && issi < firstIssi + radios;
        }

        public boolean sendsStatuses() {
            return hourly.statuses > 0 || statuses.emergency.isPresent();
        }

        String issi(int index) {
            return Integer.toString(firstIssi + index);
        }

        public String describe() {
            return radios + " radios from " + firstIssi + " on the " + (link.isRouter() ? "router " : "serial radio ")
                    + link.name + ", with the client " + client.name + " by "
                    + (client.usesWebSocket() ? "WebSocket" : "HTTP");
        }
    }

    /** What an event does to each of its fleets when it starts, in this order. */
    public record Actions(int switchOn, int switchOff, boolean driveOff, int emergencies, int textsToSwitchedOff) {}

    /** From {@code at} on, for {@code length}, the hourly statuses and texts are multiplied by {@code traffic}. */
    public record Event(
            String name, Duration at, Duration length, List<String> fleets, double traffic, Actions actions) {
        /** Returns this event in a test whose length is multiplied by {@code factor}. */
        public Event scaled(double factor) {
            return new Event(
                    name,
                    Duration.ofNanos((long) ((double) at.toNanos() * factor)),
                    Duration.ofNanos((long) ((double) length.toNanos() * factor)),
                    fleets,
                    traffic,
                    actions);
        }

        public double atS() {
            return (double) at.toNanos() / 1e9;
        }

        String describe() {
            return "at " + at.toMillis() + " ms for " + fleets + ": traffic " + traffic + " for " + length.toMillis()
                    + " ms, " + actions.switchOn + " on, " + actions.switchOff + " off, " + actions.emergencies
                    + " emergencies, " + actions.textsToSwitchedOff + " texts to radios that are off"
                    + (actions.driveOff ? ", all drive off" : "");
        }

        boolean covers(double second) {
            return second >= atS() && second < (double) at.plus(length).toNanos() / 1e9;
        }
    }

    /** Returns the fleet's events in the order of their times. */
    public List<Event> eventsOf(Group fleet) {
        return events.stream()
                .filter(event -> event.fleets.contains(fleet.name))
                .sorted(Comparator.comparing(Event::at))
                .toList();
    }

    /** Returns the factor on the fleet's statuses and texts. Events that overlap multiply. */
    public double trafficAt(Group fleet, double second) {
        double factor = 1;
        for (Event event : events) {
            if (event.covers(second) && event.fleets.contains(fleet.name)) factor *= event.traffic;
        }
        return factor;
    }

    /** Returns the times at which any fleet's traffic can change, including 0. */
    public DoubleStream changesS() {
        return DoubleStream.concat(
                DoubleStream.of(0),
                events.stream()
                        .flatMap(event -> Stream.of(event.at, event.at.plus(event.length)))
                        .mapToDouble(time -> (double) time.toNanos() / 1e9));
    }

    /** Returns what decides the load, other than {@link Group#describe}. Runs that differ in it are not comparable. */
    public Map<String, String> setup() {
        Map<String, String> setup = new LinkedHashMap<>();
        setup.put("seed", Long.toString(seed));
        for (Group fleet : fleets) {
            Hourly hourly = fleet.hourly;
            setup.put(
                    "hourly statuses, texts sent, texts received and emergencies of " + fleet.name,
                    List.of(hourly.statuses, hourly.textsSent, hourly.textsReceived, hourly.emergencies)
                            .toString());
            setup.put("report-every of " + fleet.name, fleet.movement.reportEvery.toMillis() + " ms");
            setup.put("driving share of " + fleet.name, Double.toString(fleet.movement.drivingShare));
            setup.put("radios switched off in " + fleet.name, Integer.toString(fleet.switchedOff));
            setup.put("reports of " + fleet.name, fleet.link.carriesReports ? "on" : "off");
        }
        events.forEach(event -> setup.put("event " + event.name, event.describe()));
        return setup;
    }

    public List<Link> links() {
        return fleets.stream().map(Group::link).distinct().toList();
    }

    public List<Client> clients() {
        return fleets.stream().map(Group::client).distinct().toList();
    }
}
