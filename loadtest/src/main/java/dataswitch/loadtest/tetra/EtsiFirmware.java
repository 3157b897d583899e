package dataswitch.loadtest.tetra;

import dataswitch.protocol.Bytes;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A radio that follows ETSI EN 300 392-5, in network 901-9999. */
final class EtsiFirmware extends Firmware {
    private static final String NETWORK = "9019999";
    private static final int MAX_BITS = 1184;
    private static final Pattern PROFILE = Pattern.compile("AT\\+CTSP=([0-3]),(2,2[0-3]|3,\\d{1,3})");
    private static final Pattern SERVICE = Pattern.compile("AT\\+CTSDS=(9|1[0-3]),([015])(,.*)?");
    private static final Pattern PATH = Pattern.compile("AT\\+CTDCT=(?:1|2,(\\d{1,4}))");
    private static final Pattern SEND = Pattern.compile("(\\d{1,17}),(\\d{1,4})");
    private static final Map<Integer, Integer> FIXED_BITS = Map.of(9, 16, 10, 32, 11, 64, 13, 16);

    private final Set<String> requestedKinds = ConcurrentHashMap.newKeySet();
    private boolean echo = true;
    private boolean errorCodes;
    private boolean tellsRegistration;
    private int service;
    private boolean bySsi;
    private int repeater = AirMessage.DIRECT;
    private int sends;

    EtsiFirmware(SimulatedRadio radio) {
        super(radio);
    }

    @Override
    String answer(String command) {
        echo &= !command.equals("ATE0");
        errorCodes |= command.equals("AT+CMEE=1");
        tellsRegistration |= command.matches("AT\\+CREG=[12]");
        return switch (command) {
            case "AT", "ATE0", "AT+CMEE=1", "AT+CREG=1", "AT+CREG=2" -> OK;
            case "AT+CNUMF?" -> line("+CNUMF: 0," + NETWORK + padded(radio.issi())) + OK;
            case "AT+CTOM?" -> line("+CTOM: " + (radio.air().isDirectMode() ? 1 : 0)) + OK;
            case "AT+CTOM=1" -> radio.air().isDirectMode() ? OK : error(3);
            case "AT+CREG?" -> registration() + OK;
            case "AT+CMGS=?" -> line("+CMGS: (0-16777214),(8-" + MAX_BITS + ")") + OK;
            default -> setting(command);
        };
    }

    private String setting(String command) {
        Matcher profile = PROFILE.matcher(command);
        Matcher selection = SERVICE.matcher(command);
        Matcher path = PATH.matcher(command);
        if (profile.matches()) {
            if (radio.has(Quirk.ONE_PROFILE) && command.matches("AT\\+CTSP=2,3,(2|9|130|137|138)")) return error(3);
            if (profile.group(1).matches("[12]")) requestedKinds.add(profile.group(2));
            else requestedKinds.remove(profile.group(2));
        } else if (selection.matches()) {
            service = Integer.parseInt(selection.group(1));
            bySsi = selection.group(2).equals("0");
        } else if (path.matches()) {
            if (!radio.air().isDirectMode()) return error(43);
            repeater = path.group(1) == null ? AirMessage.DIRECT : Integer.parseInt(path.group(1));
        } else {
            return error(35);
        }
        return OK;
    }

    @Override
    void send(String arguments, String data) {
        Matcher send = SEND.matcher(arguments);
        int refusal = send.matches() ? refusal(send.group(1), Integer.parseInt(send.group(2)), data) : 35;
        if (refusal >= 0) {
            radio.write(error(refusal));
            return;
        }
        String to = send.group(1).length() > 8 && send.group(1).startsWith(NETWORK)
                ? Integer.valueOf(send.group(1).substring(NETWORK.length())).toString()
                : send.group(1);
        String hex = data.substring(1).toUpperCase(Locale.ROOT);
        AirMessage airMessage =
                new AirMessage(radio.issi(), to, service, hex.length() % 2 == 0 ? hex : hex + "0", repeater);
        boolean collides = radio.has(Quirk.COLLISIONS) && ++sends % 3 == 0;
        String reference = airMessage.isTransfer() ? "," + airMessage.octet(2) : "";
        radio.write(line("+CMGS: 0") + OK);
        radio.afterAirTime(() -> {
            if (collides) {
                radio.write(error(42) + line("+CMGS: 0,5" + reference));
            } else if (!radio.has(Quirk.NO_LATE_RESULT)) {
                radio.write(line("+CMGS: 0,4" + reference));
            }
            if (!collides) radio.air().carry(airMessage);
        });
    }

    /**
     * Returns the error code for a send, or -1 if there is none. The data must follow CR LF, and have exactly the
     * digits that its bits need.
     */
    private int refusal(String to, int bits, String data) {
        if (service == 0) return 3;
        if (!data.matches("\n\\p{XDigit}{" + (bits + 3) / 4 + "}")) return 32;
        if (bits < 8
                || bits > MAX_BITS
                || bits != FIXED_BITS.getOrDefault(service, bits)
                || bySsi != (to.length() <= 8)) {
            return 34;
        }
        if (radio.air().isDirectMode()
                && radio.has(Quirk.GROUPS_ONLY)
                && !radio.air().isGroup(to)) {
            return 40;
        }
        if (radio.isTransmitting()) return 42;
        return radio.isInCall() ? 42 : radio.hasCoverage() ? -1 : 30;
    }

    @Override
    void onAirMessage(AirMessage airMessage) {
        int pi = airMessage.service() == AirMessage.TYPE_4 ? airMessage.octet(0) : 0;
        if (!passesOn(airMessage.service(), pi) || !radio.hasCoverage()) return;
        String hex = airMessage.hex();
        if (radio.has(Quirk.IDENTITY_TAIL)
                && airMessage.text().isPresent()
                && (airMessage.octet(airMessage.payloadStart()) & 0x7F) == 1) {
            hex += Bytes.utf8("\r\r90109999" + padded(airMessage.from())).toHex();
        }
        int bits = 4 * hex.length();
        if (hex.length() % 2 != 0 && !radio.has(Quirk.DIGIT_PADDING)) hex += "0";
        if (radio.has(Quirk.PADDED_LENGTH)) bits = 4 * hex.length();
        if (radio.has(Quirk.TELLS_PATH) && radio.air().isDirectMode()) {
            repeater = airMessage.repeater();
            radio.write(line(repeater == AirMessage.DIRECT ? "+CTDCT: 1" : "+CTDCT: 2," + repeater));
        }
        radio.write(line("+CTSDSR: %s,%s,%s,%s,0,%s\r\n%s"
                .formatted(
                        airMessage.service(),
                        airMessage.from(),
                        airMessage.from().length() > 8 ? 1 : 0,
                        airMessage.to(),
                        bits,
                        hex)));
    }

    @Override
    boolean passesOn(int service, int pi) {
        if (service == AirMessage.TYPE_4) return requestedKinds.contains("3," + pi);
        return requestedKinds.contains("2," + (service == AirMessage.STATUS ? 20 : service + 12));
    }

    private static String padded(String ssi) {
        return "0".repeat(Math.max(0, 8 - ssi.length())) + ssi;
    }

    @Override
    void onCoverage() {
        if (tellsRegistration) radio.write(registration());
    }

    private String registration() {
        return line(radio.hasCoverage() && !radio.air().isDirectMode() ? "+CREG: 1,1," + NETWORK : "+CREG: 2");
    }

    @Override
    String error(int code) {
        return line(errorCodes ? "+CME ERROR: " + code : "ERROR");
    }

    @Override
    boolean echoes() {
        return echo;
    }
}
