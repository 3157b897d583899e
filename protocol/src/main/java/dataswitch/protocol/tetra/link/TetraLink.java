package dataswitch.protocol.tetra.link;

import java.util.Map;
import java.util.Set;

/**
 * The protocol of one TETRA network's interface for short data. Vendors implement this interface to add a network.
 *
 * <p>A link only translates between {@link dataswitch.protocol.tetra.SdsMessage messages} and the network's frames. The
 * switch does the rest: it connects and reconnects, paces, splits and joins long texts, asks for reports and matches
 * them, retries, and moves the link to another node.
 *
 * <p>The vendor's jar names the class in {@code META-INF/services}, and the class needs a public constructor without
 * arguments. All links of a node share one instance, so keep all state in the {@link TetraSession}.
 */
public interface TetraLink {
    /** What a link can carry besides SDS type 4 on PIs from 128. Later releases may add features. */
    enum Feature {
        /** SDS type 4 on PIs below 128, such as LIP. */
        SIMPLE_PIS,
        STATUS,
        TYPES_1_TO_3,
        /** A transfer keeps its request for reports, and reports and their acknowledgements pass both ways. */
        REPORTS,
        /** Addresses in other networks. */
        TSI
    }

    /** Returns the name by which a link's {@code plugin} setting selects this protocol. */
    String name();

    /** The switch refuses a gateway that needs any other feature. */
    Set<Feature> features();

    /** Returns the length of the longest message of type 4, counting its PI and its SDS-TL header. */
    default int maxBytes() {
        return 143;
    }

    /**
     * Checks the link's {@code settings} block when the configuration is read. It must not connect to anything.
     *
     * @throws IllegalArgumentException with a message for the user, which must not quote a secret
     */
    default void check(Map<String, String> settings) {}

    /**
     * Starts a new connection, for example by writing a login. The link is up once the session has called {@link
     * TetraHost#ready}, which it must do within {@code command-timeout}.
     */
    TetraSession open(Map<String, String> settings, TetraHost host);
}
