package dataswitch.protocol.sms;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Repair;
import java.util.Set;

/**
 * The languages whose tables a GSM text uses (3GPP TS 23.038, 6.2.1.2). Language 0 is the default alphabet.
 *
 * @param locking replaces the default alphabet
 * @param single replaces the extension table
 */
public record ShiftTables(int locking, int single) {
    public static final ShiftTables DEFAULT = new ShiftTables(0, 0);

    private static final int ESCAPE = 0x1B;
    private static final int LAST_LANGUAGE = 13;

    /** Decodes text that has one septet in each byte, and adds the repairs that it needed. */
    String decode(Bytes septets, Set<Repair> repairs) {
        if (locking > LAST_LANGUAGE || single > LAST_LANGUAGE) repairs.add(Repair.GUESSED_CHARSET);
        StringBuilder text = new StringBuilder();
        boolean escaped = false;
        for (int i = 0; i < septets.size(); i++) {
            int code = septets.at(i);
            char character = code > 0x7F ? NationalTables.NO_CHARACTER : escaped ? shifted(code) : plain(code);
            escaped = !escaped && code == ESCAPE;
            if (escaped) continue;
            if (character == NationalTables.NO_CHARACTER) repairs.add(Repair.REPLACED_CHARACTERS);
            text.append(character == NationalTables.NO_CHARACTER ? SmsText.REPLACEMENT : character);
        }
        return text.toString();
    }

    private char plain(int code) {
        String table = NationalTables.LOCKING.get(locking);
        return table == null || code == ESCAPE ? Gsm7.character(code) : table.charAt(code);
    }

    /** If the table lacks the septet, the standard says to ignore the escape. */
    private char shifted(int code) {
        String table = NationalTables.SINGLE.get(single);
        if (table == null) return Gsm7.extension(code).orElse(plain(code));
        return table.charAt(code) == NationalTables.NO_CHARACTER ? plain(code) : table.charAt(code);
    }
}
