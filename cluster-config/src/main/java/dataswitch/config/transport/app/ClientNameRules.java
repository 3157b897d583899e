package dataswitch.config.transport.app;

import dataswitch.config.directory.AddressRules;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Clients in the directory. Only the column {@code service} selects them, because a column "client" is often a
 * customer.
 */
final class ClientNameRules implements AddressRules {
    private static final Pattern HEADINGS = Pattern.compile("appclient");

    @Override
    public Service service() {
        return Service.APP;
    }

    @Override
    public List<String> serviceAliases() {
        return List.of();
    }

    @Override
    public Pattern headings() {
        return HEADINGS;
    }

    @Override
    public Wording wording() {
        return new Wording("client", "a client's name", "Write the name as it stands under clients.");
    }
}
