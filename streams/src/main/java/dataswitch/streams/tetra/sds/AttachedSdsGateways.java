package dataswitch.streams.tetra.sds;

import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.SdsType;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The gateways on one TETRA link. Decides which gateway gets an incoming message, and which traffic the radio must pass
 * on.
 */
final class AttachedSdsGateways {
    private final List<SdsAttachment> all = new CopyOnWriteArrayList<>();

    void add(SdsAttachment attachment) {
        all.add(attachment);
    }

    List<SdsAttachment> all() {
        return all;
    }

    /**
     * Returns the gateways for this kind of message, from any sender. A gateway that a reload is removing comes last.
     */
    List<SdsAttachment> owning(SdsType type, int pi) {
        return all.stream()
                .filter(attachment -> attachment.sds().type() == type
                        && (type != SdsType.TYPE_4 || attachment.sds().pi() == pi))
                .sorted(Comparator.comparing(attachment -> !attachment.isListening()))
                .toList();
    }

    /** Returns the gateways that accept parts of long texts on this PI, the likeliest first. */
    List<SdsAttachment> acceptingLongTexts(int pi) {
        return all.stream()
                .filter(attachment -> attachment.sds().longTextPi().equals(OptionalInt.of(pi)))
                .sorted(Comparator.comparing((SdsAttachment attachment) -> !attachment.isListening())
                        .thenComparingInt(attachment -> rank(attachment.sds().pi())))
                .toList();
    }

    private static int rank(int pi) {
        return Pi.MESSAGING.contains(pi) ? Pi.MESSAGING.indexOf(pi) : Pi.MESSAGING.size();
    }

    Optional<GatewaySettings> firstServing(TetraAddress radio) {
        return all.stream()
                .map(SdsAttachment::gateway)
                .filter(gateway -> gateway.subscribers().contains(radio))
                .findFirst();
    }

    TetraConnection.WantedTraffic wantedTraffic() {
        TetraConnection.WantedTraffic wanted =
                new TetraConnection.WantedTraffic(new TreeSet<>(), new TreeSet<>(), EnumSet.noneOf(SdsType.class));
        for (SdsAttachment attachment : all) {
            SdsSettings sds = attachment.sds();
            if (sds.type() == SdsType.TYPE_4) wanted.pis().add(sds.pi());
            else wanted.types().add(sds.type());
            // Short reports travel as statuses.
            if (Pi.hasTransport(sds.pi()) || sds.longTextPi().isPresent()) {
                wanted.types().add(SdsType.STATUS);
            }
            sds.longTextPi().ifPresent(pi -> {
                wanted.extraPis().add(pi);
                wanted.extraPis().add(Pi.hasTransport(sds.pi()) ? Pi.CONCATENATED : Pi.SIMPLE_CONCATENATED);
            });
            for (TetraLinkSettings link : sds.links()) {
                if (link instanceof PeiSettings pei) {
                    pei.directMode().ifPresent(directMode -> directMode.pollPi().ifPresent(wanted.extraPis()::add));
                }
            }
        }
        wanted.extraPis().removeAll(wanted.pis());
        return wanted;
    }
}
