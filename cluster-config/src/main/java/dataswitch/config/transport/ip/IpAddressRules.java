package dataswitch.config.transport.ip;

import dataswitch.config.directory.AddressRules;
import dataswitch.protocol.Service;
import java.util.List;
import java.util.regex.Pattern;

/** IP addresses in the directory. */
final class IpAddressRules implements AddressRules {
    private static final Pattern HEADINGS = Pattern.compile("ip(address)?");

    /** Four dotted parts are never read as a number with thousands separators, even if a part is over 255. */
    private static final Pattern DOTTED_QUAD = Pattern.compile("\\d+(\\.\\d+){3}");

    @Override
    public Service service() {
        return Service.UDP;
    }

    @Override
    public List<String> serviceAliases() {
        return List.of("tcp", "ip");
    }

    @Override
    public Pattern headings() {
        return HEADINGS;
    }

    @Override
    public Wording wording() {
        return new Wording("IP address", "an IP address", "Write one address, such as 192.0.2.7.");
    }

    @Override
    public boolean isImpliedBy(String text) {
        boolean likeIpv6 = text.contains(":") && !text.contains("@") && !text.startsWith("+");
        return likeIpv6 || DOTTED_QUAD.matcher(text).matches();
    }
}
