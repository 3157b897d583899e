package dataswitch.actors.routing;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.ItemType;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The body of a copy in the two forms that its destinations may need. It has at least one of them. */
public interface Content {
    /** For every destination but a client. Null if they get no copy. */
    @Nullable
    Bytes text();

    ItemType type();

    /** For a client. */
    Bytes item();

    /** A body that all destinations get as it is. */
    record Plain(Bytes text) implements Content {
        @Override
        public ItemType type() {
            return ItemType.TELEGRAM;
        }

        @Override
        public Bytes item() {
            return text;
        }
    }

    /** A line of text, of which a client gets the fields. They are written only if a client is a destination. */
    record Typed(@Nullable Bytes text, ItemType type, Supplier<Bytes> fields) implements Content {
        @Override
        public Bytes item() {
            return fields.get();
        }
    }
}
