package dataswitch.config.directory;

import dataswitch.protocol.Subscriber;
import java.util.List;

/**
 * The rules for addresses that are only digits. A spreadsheet reformats such numbers, and the digits alone do not say
 * which service is meant. Each {@code gateways} parameter holds this service's gateways in the row's application, or in
 * all applications if the row names none.
 */
public interface NumberRules extends AddressRules {
    /** The column heading that error messages suggest. */
    String suggestedHeading();

    /** Whether dashes, dots and slashes inside a number are only layout. If not, they could mean a range or a list. */
    boolean allowsPunctuation();

    /** Turns a number that is known to be on this service into an address. */
    default Subscriber read(Digits number, List<GatewayAddressScope> gateways) throws BadField {
        return parse(number.toString());
    }

    /** Whether text that is not a number is still an address, if the row's {@code service} column names the service. */
    default boolean isName(String text) {
        return false;
    }

    /** Whether a gateway has a pattern other than {@code *} that matches the number. */
    default boolean isListed(Digits number, List<GatewayAddressScope> gateways) {
        Subscriber subscriber = service().subscriber(number.bytes());
        return subscriber != null
                && gateways.stream().anyMatch(gateway -> gateway.listed().contains(subscriber));
    }

    /** Whether a pattern of this service could match the number though it belongs to another service. */
    default boolean mayBeListedByChance(Digits number) {
        return false;
    }

    /** Whether this service gets the number when no gateway lists it and several services could have it. */
    default boolean isDefaultFor(Digits number) {
        return false;
    }
}
