package dataswitch.config.directory;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Decides which subscriber a field means. An instance reads the rows of one application, or the shared rows. */
final class SubscriberField {
    private static final int MAX_LENGTH = 320;

    private final AddressTable addresses;
    private final Map<Service, List<GatewayAddressScope>> gatewaysByService;

    SubscriberField(AddressTable addresses, List<GatewayAddressScope> gateways) {
        this.addresses = addresses;
        this.gatewaysByService = gateways.stream()
                .collect(groupingBy(gateway -> gateway.transport().service()));
    }

    /**
     * The kind of address comes from the first of these that tells it: the row's {@code service} column, the column's
     * heading, the form of the text, and the gateways' subscribers.
     */
    Subscriber read(
            String field, Optional<AddressRules> ofServiceColumn, Optional<AddressRules> ofHeading, List<String> groups)
            throws BadField {
        String text = Fields.unguarded(field);
        boolean guarded = !text.equals(field);
        Optional<AddressRules> known = ofServiceColumn.or(() -> ofHeading).or(() -> addresses.impliedBy(text));
        if (known.isEmpty()) return readUnknownKind(text, guarded, groups);

        AddressRules rules = known.get();
        if (text.length() > MAX_LENGTH) throw rules.invalid(text);
        if (!(rules instanceof NumberRules numbers)) return rules.parse(text);
        Optional<Digits> number = Digits.read(text, guarded, numbers.allowsPunctuation());
        if (number.isPresent()) return numbers.read(number.get(), gatewaysOf(numbers));
        // If only the heading names the service, a word is more likely a remark than an address.
        if (ofServiceColumn.isPresent() && numbers.isName(text)) return numbers.parse(text);
        throw numbers.invalid(text);
    }

    private Subscriber readUnknownKind(String text, boolean guarded, List<String> groups) throws BadField {
        if (text.length() > MAX_LENGTH) throw addresses.invalid(text);
        Digits number = Digits.read(text, guarded, false).orElseThrow(() -> addresses.invalid(text));
        List<NumberRules> kinds = likeliestKinds(number, groups);
        if (kinds.isEmpty()) throw addresses.invalid(number.toString());
        if (kinds.size() == 1) return kinds.get(0).read(number, gatewaysOf(kinds.get(0)));
        throw new BadField(
                number + " could be "
                        + kinds.stream().map(kind -> kind.wording().phrase()).collect(joining(" or ")),
                "Add a service column that says "
                        + kinds.stream().map(kind -> kind.service().toString()).collect(joining(" or "))
                        + ", or head the column " + addresses.suggestedHeadings("or") + ".");
    }

    /**
     * The strongest evidence decides: first a gateway's pattern that matches the number, then a gateway that accepts
     * the row through a group or {@code *}, then any gateway on the service.
     */
    private List<NumberRules> likeliestKinds(Digits number, List<String> groups) {
        List<NumberRules> possible =
                filter(addresses.numbered(), kind -> kind.service().subscriber(number.bytes()) != null);
        List<NumberRules> listed = filter(possible, kind -> kind.isListed(number, gatewaysOf(kind)));
        if (listed.size() == 1 && listed.get(0).mayBeListedByChance(number)) {
            return filter(possible, kind -> listed.contains(kind) || acceptsRow(kind, groups));
        }
        if (!listed.isEmpty()) return listed;

        List<NumberRules> found = filter(possible, kind -> acceptsRow(kind, groups));
        if (found.isEmpty()) found = filter(possible, kind -> !gatewaysOf(kind).isEmpty());
        if (found.isEmpty()) found = possible;
        List<NumberRules> byDefault = filter(found, kind -> kind.isDefaultFor(number));
        return byDefault.isEmpty() ? found : byDefault;
    }

    private boolean acceptsRow(NumberRules kind, List<String> groups) {
        return gatewaysOf(kind).stream().anyMatch(gateway -> gateway.acceptsAnyAddressIn(groups));
    }

    private List<GatewayAddressScope> gatewaysOf(NumberRules kind) {
        return gatewaysByService.getOrDefault(kind.service(), List.of());
    }

    private static List<NumberRules> filter(List<NumberRules> kinds, Predicate<NumberRules> condition) {
        return kinds.stream().filter(condition).toList();
    }
}
