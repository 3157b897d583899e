package dataswitch.streams.app;

import java.util.List;

/** The next items of an inbox, in order. A read after {@code cursor} gives the items that follow them. */
public record InboxPage(List<Item> items, Cursor cursor) {
    /** A place in an inbox. If the inbox has moved to another node since, the cursor stands for its start. */
    public record Cursor(long inbox, long sequence) {
        /** Before the oldest item that is not acknowledged. */
        public static final Cursor START = new Cursor(0, 0);
    }
}
