package dataswitch.loadtest.cell;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The radios of a cell, with their triggers. While a radio is still sending a triggered report, it skips the next. Its
 * timer runs on when it reports by distance, and its distance counts from its last report, even if that was lost.
 */
final class Handsets {
    private static final double FRAME_S = 2 * Uplink.SLOT_S;
    private static final Fleet.Measured AT_REST = new Fleet.Measured(Drive.Offset.NONE, 0, 0);

    /** A message that the uplink has delivered. {@code place} is null unless it is a report. */
    record Message(int radio, Supplier<Bytes> pdu, int reason, Drive.@Nullable Offset place, double createdS) {}

    /** What a radio does with a distance trigger. */
    enum Firmware {
        OBEYS,
        REFUSES,
        IGNORES
    }

    private record Event(double atS, Runnable action) {}

    private final Channel channel;
    private final RandomGenerator random;
    private final Consumer<Message> listener;
    private final double jitter;
    private final List<Handset> all = new ArrayList<>();
    private final Queue<Event> events = new PriorityQueue<>(Comparator.comparingDouble(Event::atS));
    private @Nullable Fleet fleet;
    private Function<Drive.Offset, Position> onEarth = Drive::onEarth;
    private double checkS = Conditions.USUAL_CHECK_S;

    /** Each interval varies by up to the fraction {@code jitter} of its length. */
    Handsets(Channel channel, RandomGenerator random, double jitter, Consumer<Message> listener) {
        this.channel = channel;
        this.random = random;
        this.jitter = jitter;
        this.listener = listener;
    }

    void moveWith(Fleet movingFleet, double checkEveryS) {
        fleet = movingFleet;
        checkS = checkEveryS;
    }

    void placeWith(Function<Drive.Offset, Position> placeOnEarth) {
        onEarth = placeOnEarth;
    }

    /**
     * Adds a radio that is already reporting, at a random phase. Its clock has a fixed error of up to {@code driftPpm}.
     */
    void add(double intervalS, double driftPpm, Firmware firmware) {
        Handset handset = new Handset(all.size(), 1 + 1e-6 * driftPpm * (2 * random.nextDouble() - 1), firmware);
        all.add(handset);
        handset.startTimer(intervalS, random.nextDouble(intervalS));
    }

    /** Sends a PDU. It arrives in the next frame or the frame after that, but any radio may miss it. */
    void downlink(int radio, Bytes pdu) {
        LipRadio.Instruction instruction = LipRadio.decodeInstruction(pdu);
        for (Handset handset : radio == ReportScheduler.ALL_RADIOS ? all : List.of(all.get(radio))) {
            if (random.nextDouble() < channel.downlinkLoss()) continue;
            double atS = (Math.floor(channel.nowS() / FRAME_S) + 1 + random.nextInt(2)) * FRAME_S;
            events.add(new Event(atS, () -> handset.execute(instruction, atS)));
        }
    }

    void send(int radio, int reason) {
        all.get(radio).report(reason);
    }

    /** A radio that is off sends nothing, and keeps its triggers. */
    void setOn(int radio, boolean isOn) {
        all.get(radio).isOn = isOn;
    }

    double nextEventS() {
        return events.isEmpty() ? Double.POSITIVE_INFINITY : events.element().atS;
    }

    /** Does what is due, and advances the channel. */
    void step() {
        while (!events.isEmpty() && events.element().atS <= channel.nowS()) {
            events.remove().action.run();
        }
        channel.step();
    }

    private final class Handset {
        private final int number;
        private final double clockRate;
        private final Firmware firmware;
        private int timer;
        private boolean isOn = true;
        private boolean busy;
        private int distanceM;
        private boolean isChecking;
        private double minIntervalS;
        private double reportedS = Double.NEGATIVE_INFINITY;
        private Drive.@Nullable Offset reportedAt;

        Handset(int number, double clockRate, Firmware firmware) {
            this.number = number;
            this.clockRate = clockRate;
            this.firmware = firmware;
        }

        void execute(LipRadio.Instruction instruction, double nowS) {
            if (instruction instanceof LipRadio.ReportEvery every) {
                startTimer(every.seconds(), nowS + every.seconds() * clockRate);
            }
            if (instruction instanceof LipRadio.ReportEveryMetres every) setDistance(every, nowS);
            if (instruction instanceof LipRadio.MinInterval least) minIntervalS = least.seconds();
            if (instruction == LipRadio.Plain.STOP) timer++;
            if (instruction == LipRadio.Plain.STOP_DISTANCE) distanceM = 0;
            if (instruction == LipRadio.Plain.REPORT_NOW) report(LipRadio.ANSWER);
        }

        private void setDistance(LipRadio.ReportEveryMetres every, double nowS) {
            if (every.wantsResponse() && firmware != Firmware.IGNORES) {
                Message response =
                        new Message(number, () -> LipRadio.triggerResponse(firmware == Firmware.OBEYS), 0, null, nowS);
                // A radio takes a varying time to answer.
                events.add(new Event(
                        nowS + random.nextDouble(0.5),
                        () -> channel.offer(delivered -> {
                            if (delivered && isOn) listener.accept(response);
                        })));
            }
            if (firmware != Firmware.OBEYS) return;
            distanceM = every.metres();
            if (!isChecking) checkDistance(nowS + random.nextDouble(checkS));
            isChecking = true;
        }

        private void checkDistance(double atS) {
            events.add(new Event(atS, () -> {
                Fleet.Measured now = measure();
                if (reportedAt == null) reportedAt = now.place();
                if (distanceM > 0 && now.place().minus(reportedAt).metres() >= distanceM) {
                    trigger(LipRadio.DISTANCE, now);
                }
                checkDistance(atS + checkS * clockRate);
            }));
        }

        void startTimer(double intervalS, double atS) {
            int started = ++timer;
            events.add(new Event(atS, () -> {
                if (timer != started) return;
                trigger(LipRadio.INTERVAL, measure());
                startTimer(intervalS, atS + intervalS * clockRate * (1 + jitter * (2 * random.nextDouble() - 1)));
            }));
        }

        private void trigger(int reason, Fleet.Measured now) {
            if (!isOn || busy || channel.nowS() - reportedS < minIntervalS - FRAME_S) return;
            busy = true;
            report(reason, now);
        }

        void report(int reason) {
            if (isOn) report(reason, measure());
        }

        private void report(int reason, Fleet.Measured now) {
            reportedS = channel.nowS();
            reportedAt = now.place();
            Supplier<Bytes> pdu =
                    () -> LipRadio.shortReport(onEarth.apply(now.place()), now.speedKmh(), now.headingDeg(), reason);
            Message message = new Message(number, pdu, reason, now.place(), reportedS);
            channel.offer(delivered -> {
                if (reason == LipRadio.INTERVAL || reason == LipRadio.DISTANCE) busy = false;
                if (delivered) listener.accept(message);
            });
        }

        private Fleet.Measured measure() {
            return fleet == null ? AT_REST : fleet.measure(number, channel.nowS(), random);
        }
    }
}
