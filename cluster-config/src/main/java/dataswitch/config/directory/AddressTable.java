package dataswitch.config.directory;

import dataswitch.protocol.Service;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The address rules of all transports. It finds the rules that a heading, a service's name or a text selects. */
final class AddressTable {
    private final List<AddressRules> all;
    private final List<NumberRules> numbered;
    private final Map<String, AddressRules> byServiceName = new HashMap<>();

    AddressTable(List<AddressRules> all) {
        this.all = all;
        this.numbered = all.stream()
                .filter(NumberRules.class::isInstance)
                .map(NumberRules.class::cast)
                .toList();
        for (AddressRules rules : all) {
            byServiceName.put(rules.service().toString(), rules);
            rules.serviceAliases().forEach(alias -> byServiceName.put(alias, rules));
        }
    }

    List<NumberRules> numbered() {
        return numbered;
    }

    /** Reads a field of the {@code service} column. Returns empty for an empty field. */
    Optional<AddressRules> forServiceField(String field) throws BadField {
        AddressRules rules = byServiceName.get(field.toLowerCase(Locale.ROOT));
        if (rules != null || field.isEmpty()) return Optional.ofNullable(rules);
        throw new BadField(
                "there is no service " + Fields.quoted(field),
                "Write " + listOf(Stream.of(Service.values()).map(Service::toString), "or")
                        + "; if the column means something else, rename it.");
    }

    /** {@code letters} is a heading without anything but its letters, in lower case. */
    Optional<AddressRules> forHeading(String letters) {
        return all.stream()
                .filter(rules -> rules.headings().matcher(letters).matches())
                .findFirst();
    }

    Optional<AddressRules> impliedBy(String text) {
        return all.stream().filter(rules -> rules.isImpliedBy(text)).findFirst();
    }

    /** The error for text that is not an address of any kind. */
    BadField invalid(String text) {
        Stream<String> nouns = Stream.concat(numbered.stream(), all.stream())
                .distinct()
                .map(rules -> rules.wording().noun());
        return new BadField(
                Fields.quoted(text) + " is not a subscriber", "Write one " + listOf(nouns, "or") + " in each row.");
    }

    /** The headings that tell the kinds of number apart, as "A, B and C" or "A, B or C". */
    String suggestedHeadings(String conjunction) {
        return listOf(numbered.stream().map(NumberRules::suggestedHeading), conjunction);
    }

    private static String listOf(Stream<String> words, String conjunction) {
        return String.join(", ", words.toList()).replaceFirst(", ([^,]*)$", " " + conjunction + " $1");
    }
}
