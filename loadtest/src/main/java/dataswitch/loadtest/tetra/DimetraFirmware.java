package dataswitch.loadtest.tetra;

import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An older Motorola radio. The error codes of a real radio are not public, so this uses the ETSI codes with the same
 * meaning.
 */
final class DimetraFirmware extends Firmware {
    private static final Pattern SEND = Pattern.compile("(\\d{1,8}),1,0,(\\d{1,4})");
    private static final int MAX_BITS = 1144;

    private final Set<Integer> registered = ConcurrentHashMap.newKeySet();
    private boolean selected;

    DimetraFirmware(SimulatedRadio radio) {
        super(radio);
    }

    @Override
    String answer(String command) {
        selected |= command.equals("AT+CSDS=0");
        return switch (command) {
            case "AT" -> OK;
            case "AT+CSDS=?" -> line("+CSDS: (0)") + OK;
            case "AT+CSDS=0" -> line("+CSDS: 1,1") + OK;
            default -> error(4);
        };
    }

    @Override
    void send(String arguments, String data) {
        Matcher send = SEND.matcher(arguments);
        if (!send.matches()
                || !data.matches("(\\p{XDigit}{2})+")
                || Integer.parseInt(send.group(2)) != 4 * data.length()
                || 4 * data.length() > MAX_BITS) {
            radio.write(error(35));
            return;
        }
        AirMessage airMessage = new AirMessage(
                radio.issi(), send.group(1), AirMessage.TYPE_4, data.toUpperCase(Locale.ROOT), AirMessage.DIRECT);
        boolean registers = airMessage.size() == 1
                && (airMessage.to().equals("0") || airMessage.to().equals(radio.issi()));
        if (selected && registers) registered.add(airMessage.octet(0));
        if (!registered.contains(airMessage.octet(0))) {
            radio.write(error(3));
        } else if (!registers && (radio.isInCall() || !radio.hasCoverage())) {
            radio.write(error(radio.isInCall() ? 42 : 30));
        } else {
            radio.write(line("+CMGS: 0") + OK);
            if (!registers) radio.afterAirTime(() -> radio.air().carry(airMessage));
        }
    }

    @Override
    void onAirMessage(AirMessage airMessage) {
        if (airMessage.service() != AirMessage.TYPE_4
                || !registered.contains(airMessage.octet(0))
                || !radio.hasCoverage()) return;
        String header =
                "+CMT: " + airMessage.from() + ",1," + 4 * airMessage.hex().length();
        radio.write(
                radio.has(Quirk.SLIDE_SYNTAX)
                        ? line(header + "\r\n" + airMessage.hex()) + "\r\n"
                        : line(header + ",4\r\n" + airMessage.hex()));
    }

    @Override
    boolean passesOn(int service, int pi) {
        return service == AirMessage.TYPE_4 && registered.contains(pi);
    }

    @Override
    String error(int code) {
        return line("+CME ERROR: " + code);
    }

    @Override
    boolean echoes() {
        return false;
    }
}
