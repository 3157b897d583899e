package dataswitch.config.transport.tetra;

import dataswitch.config.Refusal;
import dataswitch.config.TransportSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberSet;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.air.ControlChannel;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.ReportRequest;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.protocol.tetra.format.CallOutFormat;
import dataswitch.protocol.tetra.format.RawFormat;
import dataswitch.protocol.tetra.format.SdsFormat;
import dataswitch.protocol.tetra.format.StatusFormat;
import dataswitch.protocol.tetra.format.TextFormat;
import dataswitch.protocol.tetra.link.TetraLink;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A gateway on TETRA short data.
 *
 * @param pi meaningful for type 4 only
 * @param groups the subscribers that are talkgroups
 * @param urgent whether its telegrams go ahead of all others on their link
 * @param duplicateTime how long a radio's retransmission is recognised as a duplicate
 * @param emergencyStatuses the statuses that raise an emergency
 */
public record SdsSettings(
        List<TetraLinkSettings> links,
        SdsType type,
        int pi,
        SdsFormat format,
        SubscriberSet groups,
        boolean urgent,
        Reports reports,
        Storage storage,
        Duration duplicateTime,
        Set<Integer> emergencyStatuses)
        implements TransportSettings {
    /**
     * Delivery reports.
     *
     * @param isWritten whether {@code request} is written in the settings, and not just the default
     * @param hasReportsTo whether the gateway has {@code reports-to}
     * @param timeout how long to wait for a report before it counts as missing
     */
    public record Reports(ReportRequest request, boolean isWritten, boolean hasReportsTo, Duration timeout) {}

    /**
     * The TETRA network's own store and forward. A short data router needs {@code routerValidityCode}, because its
     * coding of the validity period is not public.
     */
    public record Storage(OptionalInt validityCode, int routerValidityCode, Optional<TetraAddress> forwardAddress) {
        public SdsMessage.@Nullable Forward forward() {
            return validityCode.isPresent()
                    ? new SdsMessage.Forward(validityCode.getAsInt(), forwardAddress.orElse(null))
                    : null;
        }
    }

    public boolean isCallOut() {
        return type == SdsType.TYPE_4 && (pi == Pi.CALL_OUT || format instanceof CallOutFormat);
    }

    /** Returns the status in a telegram that has arrived, if it is one of those that raise an emergency. */
    public OptionalInt emergencyIn(Bytes telegram) {
        if (emergencyStatuses.isEmpty()
                || !(format.compose(telegram, 0, Instant.EPOCH) instanceof SdsFormat.Payloads payloads)) {
            return OptionalInt.empty();
        }
        int status = payloads.all().get(0).number(0, Short.BYTES);
        return emergencyStatuses.contains(status) ? OptionalInt.of(status) : OptionalInt.empty();
    }

    public boolean isGroup(TetraAddress address) {
        return address.ssi() == TetraAddress.MAX_SSI || groups.contains(address);
    }

    /** Whether the user counts on a report of receipt. On a link without reports, such a copy ends as unconfirmed. */
    public boolean reliesOnReports(boolean storesAndForwards) {
        return Pi.hasTransport(pi) && reports.request.wantsReceived() && (reports.isWritten || storesAndForwards);
    }

    @Override
    public List<String> warnings(boolean storesAndForwards) {
        Stream<String> unconfirmed = links.stream()
                .filter(link -> reliesOnReports(storesAndForwards) && !link.carries(TetraLink.Feature.REPORTS))
                .map(link -> "link " + link.name() + " carries no delivery reports, so nothing can confirm a telegram."
                        + " Each copy is sent once, even to a radio that is off, and ends as unconfirmed."
                        + " Use a link that has reports, or set request-reports = none.");
        return Stream.concat(unconfirmed, unlistedEmergency().stream()).toList();
    }

    private Optional<String> unlistedEmergency() {
        if (!emergencyStatuses.isEmpty() || !(format instanceof StatusFormat table)) return Optional.empty();
        return table.texts().entrySet().stream()
                .filter(status -> status.getValue().equalsIgnoreCase("emergency"))
                .findAny()
                .map(status -> "status " + status.getKey() + " is called \"" + status.getValue()
                        + "\", but raises no emergency. Add emergency-statuses = [" + status.getKey() + "].");
    }

    /** Returns about how many slots of a cell's downlink the telegram takes, with all its parts and their headers. */
    public int downlinkSlots(Bytes telegram) {
        if (type != SdsType.TYPE_4
                || !(format.compose(telegram, 0, Instant.EPOCH) instanceof SdsFormat.Payloads parts)) {
            return 1;
        }
        int partPi = parts.all().size() > 1 ? longTextPi().orElseThrow() : pi;
        SdsMessage empty = Pi.hasTransport(partPi)
                ? new SdsMessage.Transfer(partPi, reports.request, false, 0, storage.forward(), Bytes.EMPTY)
                : new SdsMessage.Plain(partPi, Bytes.EMPTY);
        int headerBytes = SdsCodec.encode(empty).size();
        return parts.all().stream()
                .mapToInt(part -> ControlChannel.downlinkSlots(Byte.SIZE * (headerBytes + part.size())))
                .sum();
    }

    /** The PI on which the gateway sends and receives the parts of a long text. */
    public OptionalInt longTextPi() {
        return format instanceof TextFormat text ? text.longTextPi() : OptionalInt.empty();
    }

    @Override
    public boolean competesWith(TransportSettings other) {
        return other instanceof SdsSettings sds
                && type == sds.type
                && (type != SdsType.TYPE_4 || pi == sds.pi)
                && sharesLinkWith(other);
    }

    @Override
    public boolean hasReportsTo() {
        return reports.hasReportsTo();
    }

    @Override
    public Service service() {
        return Service.SDS;
    }

    @Override
    public boolean carriesHeaders() {
        return format instanceof RawFormat || format instanceof TextFormat;
    }

    @Override
    public @Nullable Refusal refusalOf(Subscriber destination) {
        // Address 0 is the local radio, which would treat the message as a command.
        if (!(destination instanceof TetraAddress address) || address.ssi() == 0) return Refusal.NOT_AN_ADDRESS;
        for (TetraLinkSettings link : links) {
            if (address.hasNetwork() && !link.carries(TetraLink.Feature.TSI)) return Refusal.NO_TSI;
            if (link.common()
                    .identity()
                    .filter(own ->
                            own.equals(address) || TetraAddress.of(own.ssi()).equals(address))
                    .isPresent()) {
                return Refusal.OWN_DESTINATION;
            }
        }
        return null;
    }

    @Override
    public @Nullable Refusal refusalOf(Bytes header, Bytes body) {
        return format.compose(header.concat(body), 0, Instant.EPOCH) instanceof SdsFormat.Unfit unfit
                ? refusalOf(unfit)
                : null;
    }

    public static Refusal refusalOf(SdsFormat.Unfit unfit) {
        return switch (unfit) {
            case TOO_LONG -> Refusal.TOO_LONG_FOR_SDS;
            case WRONG_LENGTH -> Refusal.WRONG_LENGTH;
            case NOT_TEXT -> Refusal.NOT_TEXT;
            case NOT_A_STATUS -> Refusal.NOT_A_STATUS;
            case NOT_A_CALL_OUT -> Refusal.NOT_A_CALL_OUT;
        };
    }
}
