package dataswitch.streams.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.Texts;
import dataswitch.streams.CopyId;
import dataswitch.streams.Departure;

/** Reports how far one telegram has come. It keeps only an excerpt of the body, since reports may take days. */
public record DeliveryReporter(
        GatewayAttachment attachment, Subscriber destination, Address origin, String excerpt, CopyId copyId) {
    private static final int EXCERPT_CHARACTERS = 40;

    public static DeliveryReporter of(GatewayAttachment attachment, Departure departure) {
        return new DeliveryReporter(
                attachment,
                departure.destination(),
                departure.source(),
                attachment.gateway().transport().hasReportsTo() ? excerpt(departure.body()) : "",
                departure.copyId());
    }

    /** The wire protocol carries no id, so an application matches a report to its telegram by the start of the body. */
    private static String excerpt(Bytes body) {
        String text = Texts.decode(body, UTF_8);
        if (text == null) return Texts.printable(body.slice(0, Math.min(body.size(), EXCERPT_CHARACTERS)));
        int end = text.offsetByCodePoints(0, Math.min(EXCERPT_CHARACTERS, text.codePointCount(0, text.length())));
        return Texts.printable(Bytes.utf8(text.substring(0, end)));
    }

    /** Returns a reporter for one member of the group to which the telegram was sent. */
    DeliveryReporter forMember(Subscriber member) {
        return new DeliveryReporter(attachment, member, origin, excerpt, copyId);
    }

    /** The reference and the status are the carrier's, and may be empty. */
    public void report(DeliveryStage stage, String reference, String status) {
        attachment.report(
                new DeliveryReport(copyId, origin, destination, stage, asField(reference), asField(status)), excerpt);
    }

    private static String asField(String text) {
        return text.isEmpty() ? "-" : text.replaceAll("[^!-~]", "_");
    }
}
