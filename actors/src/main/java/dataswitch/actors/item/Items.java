package dataswitch.actors.item;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.Directory;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.ItemType;
import dataswitch.protocol.Texts;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.protocol.tetra.format.StatusFormat;
import dataswitch.streams.app.Item;
import dataswitch.streams.app.JsonWriter;
import java.time.Instant;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Turns the copies in an inbox into what a client gets. */
public final class Items {
    public static final int MAX_ID_LENGTH = 32;

    private static final int COPY_RADIX = 36;

    private Items() {}

    /** The telegram's id. One telegram can give a client several positions and events, so theirs also name the copy. */
    public static String idOf(Telegram copy) {
        return copy.copy() == 0 || ItemType.ofHeader(copy.header()) == ItemType.TELEGRAM
                ? copy.id().toString()
                : copy.id() + "-" + Integer.toString(copy.copy(), COPY_RADIX);
    }

    public static Item of(Telegram copy, SwitchSettings settings) {
        String id = idOf(copy);
        ItemType type = ItemType.ofHeader(copy.header());
        JsonWriter json = new JsonWriter().field("id", id).field("type", type.toString());
        if (type != ItemType.RECEIPT) {
            json.field("from", copy.source().toString()).field("from_name", nameOfSender(copy, settings));
        }
        if (type == ItemType.TELEGRAM || type == ItemType.RECEIPT) {
            json.field(
                    "time",
                    Instant.ofEpochMilli(NANOSECONDS.toMillis(copy.id().epochNs()))
                            .toString());
        }
        if (type == ItemType.TELEGRAM) addBody(json, copy, settings);
        else json.fieldsOf(copy.body());
        return new Item(id, json.end());
    }

    /** The name comes from the directory as the client's own application sees it. */
    private static @Nullable String nameOfSender(Telegram copy, SwitchSettings settings) {
        GatewaySettings own = settings.gateways().get(copy.gatewayId());
        if (own == null || settings.directory().entries().isEmpty()) return null;
        return settings.directory()
                .find(own.application().name(), copy.source().subscriber())
                .map(Directory.Entry::name)
                .filter(name -> !name.isEmpty())
                .orElse(null);
    }

    private static void addBody(JsonWriter json, Telegram copy, SwitchSettings settings) {
        GatewaySettings from = settings.gateways().get(copy.source().port());
        String text = textOf(copy.body());
        if (from != null && from.transport() instanceof SdsSettings sds && sds.type() == SdsType.STATUS) {
            if (sds.format() instanceof StatusFormat statuses && text != null) {
                StatusFormat.value(text.split(" ", 2)[0])
                        .ifPresent(status -> json.field("status", status)
                                .field("status_name", statuses.texts().get(status)));
            } else if (copy.body().size() == Short.BYTES) {
                json.field("status", copy.body().number(0, Short.BYTES));
                text = null; // Two bytes of a number may happen to be letters.
            }
        }
        if (text != null) json.field("text", text);
        else json.field("base64", Base64.getEncoder().encodeToString(copy.body().toArray()));
        if (copy.precedence().kind() == Precedence.Kind.EMERGENCY) json.field("emergency", true);
    }

    /** Returns null unless the body is UTF-8 with no other control characters than tabs and line ends. */
    private static @Nullable String textOf(Bytes body) {
        boolean isAscii = true;
        for (int i = 0; i < body.size(); i++) {
            int c = body.at(i);
            if (c < ' ' && c != '\t' && c != '\n' && c != '\r') return null;
            isAscii &= c < 0x80;
        }
        return isAscii ? body.text(ISO_8859_1) : Texts.decode(body, UTF_8);
    }
}
