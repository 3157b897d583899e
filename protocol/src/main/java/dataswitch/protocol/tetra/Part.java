package dataswitch.protocol.tetra;

import dataswitch.protocol.Bytes;
import org.jspecify.annotations.Nullable;

/** One part of a long message. {@code number} counts from 1. */
public record Part(int reference, int total, int number) {
    /** A part with the bytes that it carries. */
    public record Slice(Part part, Bytes bytes) {}

    /**
     * Reads the payload of PI 12 or 140: {@code 000 long:1 reference:4 or 12, total:8, number:8}. Returns null if the
     * payload is not a valid part.
     */
    public static @Nullable Slice ofConcatenatedSds(Bytes payload) {
        if (payload.isEmpty() || payload.at(0) >> 5 != 0) return null;
        int width = (payload.at(0) & 0x10) == 0 ? 1 : 2;
        if (payload.size() < width + 2) return null;
        Part part = new Part(
                payload.number(0, width) & (width == 1 ? 0xF : 0xFFF), payload.at(width), payload.at(width + 1));
        return part.isValid() ? new Slice(part, payload.drop(width + 2)) : null;
    }

    public boolean isValid() {
        return number >= 1 && number <= total;
    }
}
