package dataswitch.loadtest.cell;

import dataswitch.protocol.Bytes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.random.RandomGenerator;

/**
 * The radios of a cell, with their timers. While a radio is still sending a periodic report, it skips the next report.
 */
final class Handsets {
    private static final double FRAME_S = 2 * Uplink.SLOT_S;
    private static final double DOWNLINK_LOSS = 0.01;

    /** Receives each message that the uplink has delivered. */
    @FunctionalInterface
    interface Listener {
        void onReceived(int radio, int reason, double createdS);
    }

    private record Event(double atS, Runnable action) {}

    private final Uplink uplink;
    private final RandomGenerator random;
    private final Listener listener;
    private final double jitter;
    private final List<Handset> all = new ArrayList<>();
    private final Queue<Event> events = new PriorityQueue<>(Comparator.comparingDouble(Event::atS));

    /** Each interval varies by up to the fraction {@code jitter} of its length. */
    Handsets(Uplink uplink, RandomGenerator random, double jitter, Listener listener) {
        this.uplink = uplink;
        this.random = random;
        this.jitter = jitter;
        this.listener = listener;
    }

    /**
     * Adds a radio that is already reporting, at a random phase. Its clock has a fixed error of up to {@code driftPpm}.
     */
    void add(double intervalS, double driftPpm) {
        Handset handset = new Handset(all.size(), 1 + 1e-6 * driftPpm * (2 * random.nextDouble() - 1));
        all.add(handset);
        handset.startTimer(intervalS, random.nextDouble(intervalS));
    }

    /** Sends a PDU to a radio. The PDU arrives in the next frame or the frame after that, unless it is lost. */
    void downlink(int radio, Bytes pdu) {
        if (random.nextDouble() < DOWNLINK_LOSS) return;
        double atS = (Math.floor(uplink.nowS() / FRAME_S) + 1 + random.nextInt(2)) * FRAME_S;
        events.add(new Event(atS, () -> all.get(radio).execute(LipRadio.decodeInstruction(pdu), atS)));
    }

    void send(int radio, int reason) {
        double createdS = uplink.nowS();
        uplink.offer(delivered -> {
            if (reason == LipRadio.INTERVAL) all.get(radio).busy = false;
            if (delivered) listener.onReceived(radio, reason, createdS);
        });
    }

    /** Advances the time by one half slot. */
    void step() {
        while (!events.isEmpty() && events.element().atS <= uplink.nowS()) {
            events.remove().action.run();
        }
        uplink.step();
    }

    private final class Handset {
        private final int number;
        private final double clockRate;
        private int timer;
        private boolean busy;

        Handset(int number, double clockRate) {
            this.number = number;
            this.clockRate = clockRate;
        }

        void execute(LipRadio.Instruction instruction, double nowS) {
            if (instruction instanceof LipRadio.ReportEvery every) {
                startTimer(every.seconds(), nowS + every.seconds() * clockRate);
            }
            if (instruction == LipRadio.Plain.STOP) timer++;
            if (instruction == LipRadio.Plain.REPORT_NOW) send(number, LipRadio.ANSWER);
        }

        void startTimer(double intervalS, double atS) {
            int started = ++timer;
            events.add(new Event(atS, () -> {
                if (timer != started) return;
                if (!busy) send(number, LipRadio.INTERVAL);
                busy = true;
                startTimer(intervalS, atS + intervalS * clockRate * (1 + jitter * (2 * random.nextDouble() - 1)));
            }));
        }
    }
}
