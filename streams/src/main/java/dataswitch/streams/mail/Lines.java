package dataswitch.streams.mail;

import dataswitch.protocol.Bytes;

/** Walks through the lines of a mail without copying them. A line ends in LF or in CR LF. */
final class Lines {
    private Lines() {}

    /** Returns where the line after the one at {@code at} starts, or the size of the bytes if there is none. */
    static int next(Bytes bytes, int at) {
        for (int i = at; i < bytes.size(); i++) {
            if (bytes.at(i) == '\n') return i + 1;
        }
        return bytes.size();
    }

    /** Returns the line that starts at {@code at}, without its ending. */
    static Bytes at(Bytes bytes, int at) {
        return withoutEnding(bytes.slice(at, next(bytes, at)));
    }

    static Bytes withoutEnding(Bytes bytes) {
        int end = bytes.size();
        if (end > 0 && bytes.at(end - 1) == '\n') end--;
        if (end > 0 && end < bytes.size() && bytes.at(end - 1) == '\r') end--;
        return bytes.slice(0, end);
    }

    /** Whether there is only white space from {@code at} to the end of its line. */
    static boolean isBlankFrom(Bytes bytes, int at) {
        for (int i = at; i < bytes.size() && bytes.at(i) != '\n'; i++) {
            if (!Character.isWhitespace(bytes.at(i))) return false;
        }
        return true;
    }
}
