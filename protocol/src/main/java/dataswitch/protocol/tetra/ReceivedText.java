package dataswitch.protocol.tetra;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Gsm7;
import dataswitch.protocol.Repair;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The text of a TETRA message, and the repairs that it needed. */
public record ReceivedText(String text, Set<Repair> repairs) {
    /**
     * Joins and decodes the parts of one text. Consecutive UTF-16 parts are decoded together, because a character may
     * be split between two parts. Returns null if a part has a coding that does not exist.
     */
    public static @Nullable ReceivedText of(List<TextPayload> parts, Gsm7.Packing packing) {
        StringBuilder joined = new StringBuilder();
        Set<Repair> repairs = EnumSet.noneOf(Repair.class);
        Bytes run = Bytes.EMPTY;
        for (int i = 0; i < parts.size(); i++) {
            int coding = parts.get(i).coding();
            if (coding > TextCoding.LAST) return null;
            Part part = parts.get(i).part();
            if (part != null && !part.isValid()) repairs.add(Repair.SKIPPED_PART);
            run = run.concat(parts.get(i).text());
            if (coding == TextCoding.UTF_16
                    && i + 1 < parts.size()
                    && parts.get(i + 1).coding() == coding) continue;
            String text = TextCoding.decode(coding, run, packing);
            if (text == null) repairs.add(Repair.REPLACED_CHARACTERS);
            joined.append(text == null ? TextCoding.decodeReplacing(coding, run) : text);
            run = Bytes.EMPTY;
        }
        return new ReceivedText(joined.toString(), repairs);
    }
}
