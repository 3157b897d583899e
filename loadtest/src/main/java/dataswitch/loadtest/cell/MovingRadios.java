package dataswitch.loadtest.cell;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The moving radios of the cell simulation, on a channel that loses and delays nothing. A load test uses them, so that
 * every loss is the switch's. Times are seconds from the start, and must not go back.
 */
public final class MovingRadios {
    /** The most radios that can drive, since the others include those that walk. */
    public static final double MAX_DRIVING_SHARE = 0.85;

    private static final List<Drive> DRIVES = Drive.madeUp();

    /** A LIP message, from after the PI. {@code position} is null for the answer to an order. */
    public record Sent(int radio, Bytes pdu, @Nullable Position position, boolean isEmergency, double dueS) {}

    private final ClearChannel channel = new ClearChannel();
    private final Fleet fleet;
    private final Handsets handsets;
    private final Position centre;

    /** Each radio reports at {@code intervalS} until it gets other orders. */
    public MovingRadios(
            int count, double intervalS, double drivingShare, Position centre, long seed, Consumer<Sent> listener) {
        this.centre = centre;
        this.fleet = new Fleet(DRIVES, drivingShare, count, seed);
        this.handsets = new Handsets(channel, new SplittableRandom(seed), 0, message -> listener.accept(sent(message)));
        handsets.moveWith(fleet, Conditions.USUAL_CHECK_S);
        handsets.placeWith(this::onEarth);
        for (int radio = 0; radio < count; radio++) {
            handsets.add(intervalS, 0, Handsets.Firmware.OBEYS);
            // A radio's first position takes long to work out, which would make its first report late.
            fleet.position(radio, 0);
        }
    }

    private Sent sent(Handsets.Message message) {
        Drive.Offset place = message.place();
        return new Sent(
                message.radio(),
                message.pdu().get(),
                place == null ? null : onEarth(place),
                message.reason() == LipRadio.EMERGENCY,
                message.createdS());
    }

    private Position onEarth(Drive.Offset place) {
        return centre.moved(place.metres(), Math.toDegrees(Math.atan2(place.east(), place.north())));
    }

    /** Sends every report that is due up to this time. */
    public void advanceTo(double nowS) {
        while (handsets.nextEventS() <= nowS) {
            channel.nowS = Math.max(channel.nowS, handsets.nextEventS());
            handsets.step();
        }
        channel.nowS = Math.max(channel.nowS, nowS);
    }

    public void obey(int radio, Bytes order) {
        handsets.downlink(radio, order);
    }

    public void report(int radio, int reason) {
        handsets.send(radio, reason);
    }

    public void setOn(int radio, boolean isOn) {
        handsets.setOn(radio, isOn);
    }

    /** Every parked radio drives off, for a quarter of an hour. */
    public void driveOff() {
        fleet.driveOff(channel.nowS);
    }

    private static final class ClearChannel implements Channel {
        private double nowS;

        @Override
        public void offer(Uplink.Message message) {
            message.ended(true);
        }

        @Override
        public void step() {}

        @Override
        public double downlinkLoss() {
            return 0;
        }

        @Override
        public double nowS() {
            return nowS;
        }
    }
}
