package dataswitch.config.transport.mail;

import dataswitch.config.directory.AddressRules;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.regex.Pattern;

/** E-mail addresses in the directory. */
final class MailboxRules implements AddressRules {
    private static final Pattern HEADINGS = Pattern.compile("e?mail(address)?|mailbox");

    @Override
    public Service service() {
        return Service.EMAIL;
    }

    @Override
    public List<String> serviceAliases() {
        return List.of("e-mail");
    }

    @Override
    public Pattern headings() {
        return HEADINGS;
    }

    @Override
    public Wording wording() {
        return new Wording("mailbox", "a mailbox", "Write one plain address, such as gate@depot.example.");
    }

    @Override
    public boolean isImpliedBy(String text) {
        return text.contains("@");
    }
}
