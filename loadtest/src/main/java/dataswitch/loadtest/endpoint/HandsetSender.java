package dataswitch.loadtest.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;

/**
 * Sends type 4 messages from simulated handsets to the switch's radio or short data router. It asks for no delivery
 * reports.
 */
final class HandsetSender implements TelegramSender {

    private static final int MAX_PAYLOAD_BYTES = 252;

    /**
     * The radio or router to which the switch is connected.
     *
     * @param acceptsPi whether a message with this PI can be sent at this moment
     * @param hasReadAll whether the switch has read everything that has arrived
     */
    record SwitchSide(Air air, IntPredicate acceptsPi, BooleanSupplier hasReadAll) {}

    private final SwitchSide switchSide;
    private final String host;
    private final int pi;
    private int reference;
    private long failed;

    HandsetSender(SwitchSide switchSide, int host, int pi) {
        this.switchSide = switchSide;
        this.host = String.valueOf(host);
        this.pi = pi;
    }

    @Override
    public boolean offer(Subscriber sender, Bytes telegram) {
        if (!switchSide.acceptsPi.test(pi)) return false;
        Bytes payload = AirMessage.carriesText(pi) ? AirMessage.coded(telegram.text(UTF_8)) : telegram;
        Bytes header = pi < 0x80 ? Bytes.of(pi) : Bytes.of(pi, 0, reference++);
        if (payload.size() > MAX_PAYLOAD_BYTES) failed++;
        else {
            switchSide.air.send(
                    sender.toString(),
                    host,
                    AirMessage.TYPE_4,
                    header.concat(payload).toHex());
        }
        return true;
    }

    @Override
    public boolean isIdle() {
        return switchSide.air.backlog() == 0 && switchSide.hasReadAll.getAsBoolean();
    }

    @Override
    public long failed() {
        return failed;
    }
}
