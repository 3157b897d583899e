package dataswitch.config.directory;

import static java.util.stream.Collectors.joining;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Decides which subscriber a field means, for the rows of one application or of all. */
final class SubscriberField {
    private static final int MAX_LENGTH = 320;
    private static final int MAX_SSI_DIGITS = 8;
    private static final List<Service> NUMBERED = List.of(Service.SDS, Service.SMS, Service.SBD);
    /** Not a number with separators for thousands, even if a part is over 255. */
    private static final Pattern IP_LIKE = Pattern.compile("\\d+(\\.\\d+){3}|.*:.*");

    private static final Pattern SENDER_NAME = Pattern.compile("(?!#)(?=.*[^\\d+.,*-])[!-~]+");
    /** Scientific notation keeps six digits. Shown as a number again, the other nine are zeros. */
    private static final String ROUNDED_IMEI = "000000000";

    private final List<GatewayAddressScope> scopes;
    private final PhoneNumbers phones;

    SubscriberField(List<GatewayAddressScope> scopes) {
        this.scopes = scopes;
        this.phones = new PhoneNumbers(scopes);
    }

    /** {@code stated} is what the row's service column says, and {@code headed} what the column's heading does. */
    Subscriber read(String field, Optional<Service> stated, Optional<Service> headed, List<String> groups)
            throws BadField {
        String text = Fields.unguarded(field);
        Optional<Service> service = stated.or(() -> headed).or(() -> byShape(text));
        if (text.length() > MAX_LENGTH) throw notAnAddress(text, service);
        if (service.isPresent() && !NUMBERED.contains(service.get())) return parse(text, service.get());
        boolean punctuated = service.isPresent() && service.get() != Service.SDS;
        Optional<Digits> number = Digits.read(text, !text.equals(field), punctuated);
        if (number.isEmpty()) {
            // Under a mere heading, a word is more likely a remark than the name of a sender.
            if (stated.equals(Optional.of(Service.SMS))
                    && SENDER_NAME.matcher(text).matches()) return parse(text, Service.SMS);
            throw notAnAddress(text, service);
        }
        return read(number.get(), service.isPresent() ? service.get() : byGateways(number.get(), groups));
    }

    private Subscriber read(Digits number, Service service) throws BadField {
        if (service == Service.SMS) return phones.read(number);
        Subscriber subscriber = parse(number.toString(), service);
        if (service == Service.SBD && !number.guarded() && number.digits().endsWith(ROUNDED_IMEI)) {
            throw new BadField(
                    "IMEI " + number + " was rounded by the spreadsheet, which lost its last digits", Digits.AS_TEXT);
        }
        return subscriber;
    }

    private static Optional<Service> byShape(String text) {
        if (text.contains("@")) return Optional.of(Service.EMAIL);
        if (text.startsWith("+")) return Optional.of(Service.SMS);
        return IP_LIKE.matcher(text).matches() ? Optional.of(Service.UDP) : Optional.empty();
    }

    /** The strongest evidence decides: a pattern that holds the number, then a group or *, then any gateway at all. */
    private Service byGateways(Digits number, List<String> groups) throws BadField {
        List<Service> possible = NUMBERED.stream()
                .filter(service -> service.subscriber(number.bytes()) != null)
                .toList();
        if (possible.isEmpty()) throw notAnAddress(number.toString(), Optional.empty());
        List<Service> found =
                possible.stream().filter(service -> isListed(number, service)).toList();
        if (found.equals(List.of(Service.SMS)) && number.digits().length() <= MAX_SSI_DIGITS) {
            // A wide prefix such as 1* takes in ISSIs by chance, so a radio gateway that wants the row counts as much.
            found = served(possible, scope -> scope.transport().service() == Service.SMS || scope.admits(groups));
        } else if (found.isEmpty()) {
            found = served(possible, scope -> scope.admits(groups));
            if (found.isEmpty()) found = served(possible, scope -> true);
            if (found.isEmpty()) found = possible;
            // A short code is no member of a fleet, unless a gateway lists it.
            if (found.contains(Service.SDS) && number.digits().length() < PhoneNumbers.MIN_DIGITS) return Service.SDS;
        }
        if (found.size() == 1) return found.get(0);
        throw new BadField(
                number + " could be "
                        + found.stream().map(SubscriberField::kind).collect(joining(" or ")),
                "Add a service column that says "
                        + found.stream().map(Service::toString).collect(joining(" or "))
                        + ", or head the column ISSI, MSISDN or IMEI.");
    }

    private boolean isListed(Digits number, Service service) {
        if (service == Service.SMS) return phones.isListed(number);
        Subscriber subscriber = service.subscriber(number.bytes());
        return subscriber != null
                && scopes.stream()
                        .anyMatch(scope -> scope.transport().service() == service
                                && scope.listed().contains(subscriber));
    }

    private List<Service> served(List<Service> services, Predicate<GatewayAddressScope> counts) {
        return services.stream()
                .filter(service ->
                        scopes.stream().anyMatch(scope -> scope.transport().service() == service && counts.test(scope)))
                .toList();
    }

    private static Subscriber parse(String text, Service service) throws BadField {
        Subscriber subscriber = service.subscriber(Bytes.utf8(text));
        if (subscriber == null) throw notAnAddress(text, Optional.of(service));
        return subscriber;
    }

    private static BadField notAnAddress(String text, Optional<Service> service) {
        String cure = service.map(it -> switch (it) {
                    case UDP, TCP -> "Write one address, such as 192.0.2.7.";
                    case SDS -> "Write one SSI up to " + TetraAddress.MAX_SSI + ", or a TSI of 15 or 17 digits.";
                    case SMS -> "Write one number, such as +27831234567.";
                    case SBD -> "Write all 15 digits, in a column formatted as Text so that a leading 0 stays.";
                    case EMAIL -> "Write one plain address, such as gate@depot.example.";
                })
                .orElse("Write one ISSI, telephone number, IMEI, IP address or mailbox in each row.");
        return new BadField(
                Fields.quoted(text) + " is not "
                        + service.map(SubscriberField::kind).orElse("a subscriber"),
                cure);
    }

    private static String kind(Service service) {
        return switch (service) {
            case UDP, TCP -> "an IP address";
            case SDS -> "a TETRA address";
            case SMS -> "a telephone number";
            case SBD -> "an IMEI";
            case EMAIL -> "a mailbox";
        };
    }
}
