package dataswitch.config.transport.carrier;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.LinkSettings;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.transport.ServiceGatewaySettings.Format;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;

/** Reads the keys that all gateways on a carrier's links share. */
public record CarrierGatewayReader(GatewayBlock block) {
    /** Reads {@code link}, whose entries must be links of these types. */
    public Optional<List<LinkSettings>> links(String... types) {
        return block.section()
                .require("link", "link = NAME")
                .flatMap(it -> it.listOf(entry -> block.link(entry, types)))
                .map(all -> all.stream().distinct().toList());
    }

    public boolean hasReportsTo() {
        return block.section().get("reports-to").isPresent();
    }

    /** Reads {@code format}. Returns UTF-8 for text, and empty for raw. */
    public Optional<Charset> charset(Format defaultFormat) {
        Format format = block.section()
                .get("format")
                .flatMap(it -> it.choice(Format.class))
                .orElse(defaultFormat);
        return format == Format.TEXT ? Optional.of(UTF_8) : Optional.empty();
    }

    public int size(String key, int defaultBytes, int maxBytes) {
        return block.section()
                .get(key)
                .flatMap(it -> it.bytes(1, maxBytes))
                .map(Long::intValue)
                .orElse(defaultBytes);
    }
}
