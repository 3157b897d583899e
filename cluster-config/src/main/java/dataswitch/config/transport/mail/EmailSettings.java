package dataswitch.config.transport.mail;

import dataswitch.config.LinkSettings;
import dataswitch.config.Refusal;
import dataswitch.config.TransportSettings;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A gateway on e-mail.
 *
 * @param acceptsAutomatic whether to accept mail that is marked as sent by a program. Automatic replies are never
 *     accepted.
 */
public record EmailSettings(List<LinkSettings> links, boolean acceptsAutomatic, boolean hasReportsTo)
        implements TransportSettings {
    @Override
    public Service service() {
        return Service.EMAIL;
    }

    @Override
    public boolean sendsBy(LinkSettings link) {
        return link instanceof SmtpSettings smtp && smtp.smartHost().isPresent();
    }

    @Override
    public @Nullable Refusal refusalOf(Subscriber destination) {
        if (links.stream().noneMatch(this::sendsBy)) return Refusal.RECEIVES_ONLY;
        boolean ours = destination instanceof Mailbox mailbox
                && links.stream()
                        .anyMatch(link -> link instanceof SmtpSettings smtp
                                && smtp.domain().equals(mailbox.domain()));
        return ours ? Refusal.OWN_DESTINATION : null;
    }
}
