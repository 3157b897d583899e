package dataswitch.streams.mail;

import dataswitch.protocol.Mailbox;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the address of a RCPT command, in the forms that RFC 5321 allows. */
final class Recipients {
    static final String POSTMASTER = "postmaster";

    /** A source route is ignored (4.1.1.3), and needless quotes change nothing (4.1.2). */
    private static final Pattern PATH = Pattern.compile("(?:@[^:]*:)?(\"?)([^\"]+)\\1@([^@]+?)\\.?");

    private Recipients() {}

    /** Returns null unless the address is a mailbox in this domain. The postmaster needs no domain (4.5.1). */
    static @Nullable Mailbox parse(String address, String domain) {
        if (address.equalsIgnoreCase(POSTMASTER)) return new Mailbox(POSTMASTER, domain);
        Matcher path = PATH.matcher(address);
        Mailbox mailbox = path.matches() ? Mailbox.parse(path.group(2) + "@" + path.group(3)) : null;
        return mailbox != null && mailbox.domain().equals(domain) ? mailbox : null;
    }
}
