package dataswitch.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of {@link Subscriber}, with the marks that tell them apart in stored and transferred data. That data
 * outlives releases, so a code or a prefix never changes.
 */
public enum AddressKind {
    /** Its code is for IPv4. IPv6 has {@link #IPV6_CODE}. */
    IP(Service.UDP, 0, "ip:"),
    TETRA(Service.SDS, 2, "tetra:"),
    MSISDN(Service.SMS, 3, "sms:"),
    IMEI(Service.SBD, 4, "sbd:"),
    MAILBOX(Service.EMAIL, 5, "mail:"),
    CLIENT(Service.APP, 6, "app:");

    public static final int IPV6_CODE = 1;

    private static final List<AddressKind> ALL = List.of(values());

    private final Service service;
    private final int code;
    private final String prefix;

    AddressKind(Service service, int code, String prefix) {
        this.service = service;
        this.code = code;
        this.prefix = prefix;
    }

    public static AddressKind of(Subscriber subscriber) {
        for (AddressKind kind : ALL) {
            if (kind.service.has(subscriber)) return kind;
        }
        throw new IllegalStateException(
                "no kind of address for " + subscriber.getClass().getName());
    }

    /** Returns null for a code that this release does not know. */
    public static @Nullable AddressKind ofCode(int code) {
        for (AddressKind kind : ALL) {
            if (kind.code == code) return kind;
        }
        return code == IPV6_CODE ? IP : null;
    }

    /** Writes the subscriber with the prefix of its kind, as in {@code tetra:7034}. */
    public static String prefixed(Subscriber subscriber) {
        return of(subscriber).prefix + subscriber;
    }

    /** Reads what {@link #prefixed} wrote. Returns null if the prefix is unknown or the address is invalid. */
    public static @Nullable Subscriber parsePrefixed(String text) {
        for (AddressKind kind : ALL) {
            if (text.startsWith(kind.prefix)) return kind.restore(text.substring(kind.prefix.length()));
        }
        return null;
    }

    /** The byte that marks this kind in binary formats. */
    public int code() {
        return code;
    }

    /** As {@link #restore}, but a number is taken as written, since the node that sent it has checked it. */
    public @Nullable Subscriber restoreTrusted(String text) {
        return switch (this) {
            case MSISDN -> new Msisdn(text);
            case IMEI -> new Imei(text);
            default -> restore(text);
        };
    }

    /** Reads the {@code toString} of a subscriber of this kind. Returns null if the text is invalid. */
    public @Nullable Subscriber restore(String text) {
        return service.restored(Bytes.utf8(text));
    }
}
