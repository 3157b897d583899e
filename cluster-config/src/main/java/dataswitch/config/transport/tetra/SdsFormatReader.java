package dataswitch.config.transport.tetra;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.protocol.tetra.TextCoding;
import dataswitch.protocol.tetra.format.CallOutFormat;
import dataswitch.protocol.tetra.format.CallOutTemplate;
import dataswitch.protocol.tetra.format.FixedFormat;
import dataswitch.protocol.tetra.format.RawFormat;
import dataswitch.protocol.tetra.format.SdsFormat;
import dataswitch.protocol.tetra.format.StatusFormat;
import dataswitch.protocol.tetra.format.TextFormat;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Reads the format of an SDS gateway's telegrams.
 *
 * @param forwardBytes how much of each message the store-and-forward fields take
 */
record SdsFormatReader(Section gateway, SdsType type, int pi, int forwardBytes) {
    /** The payload that every network and both dialects can carry after the SDS-TL header. */
    private static final int DEFAULT_PAYLOAD_BYTES = 140;
    /** What is left of 2,047 bits after the PI and the SDS-TL header. */
    private static final int MAX_PAYLOAD_BYTES = 252;

    private static final int HOME_MODE_CHARACTERS = 24;

    SdsFormat read() {
        Optional<Value> statuses = gateway.only(type == SdsType.STATUS, "statuses", "it needs sds-type = status");
        Optional<Value> callOut = gateway.only(Pi.hasTransport(pi), "call-out", "it needs a PI from 128");
        boolean isText = gateway.only(callOut.isEmpty(), "format", "the call-out templates decide it")
                .flatMap(it -> it.choice(ServiceGatewaySettings.Format.class)
                        .flatMap(format -> checkFormat(it, format, statuses.isPresent())))
                .map(format -> format == ServiceGatewaySettings.Format.TEXT)
                .orElse(callOut.isEmpty() && (Pi.isText(pi) || statuses.isPresent()));
        if (type != SdsType.TYPE_4) return isText ? statusTexts(statuses) : new FixedFormat(type);
        if (isText) return text();
        int maxBytes = size("max-size", 1, MAX_PAYLOAD_BYTES).orElse(DEFAULT_PAYLOAD_BYTES - forwardBytes);
        return callOut.flatMap(Value::section)
                .<SdsFormat>map(templates -> callOut(templates, maxBytes))
                .orElse(new RawFormat(maxBytes));
    }

    private Optional<ServiceGatewaySettings.Format> checkFormat(
            Value value, ServiceGatewaySettings.Format format, boolean hasStatuses) {
        if (format == ServiceGatewaySettings.Format.RAW && hasStatuses) {
            return value.fault("statuses has no effect on a raw gateway", "Remove one of them.");
        }
        if (format == ServiceGatewaySettings.Format.TEXT && type != SdsType.TYPE_4 && type != SdsType.STATUS) {
            return value.fault("SDS types 1 to 3 have no text", "Remove format.");
        }
        return Optional.of(format);
    }

    private TextFormat text() {
        OptionalInt coding = gateway.get("coding")
                .flatMap(it -> it.integer(TextCoding.LATIN_1, TextCoding.LAST))
                .map(OptionalInt::of)
                .orElse(OptionalInt.empty());
        boolean timestamped = gateway.only(Pi.hasTransport(pi), "timestamp", "only PIs from 128 have one")
                .flatMap(Value::onOff)
                .orElse(false);
        boolean splits = gateway.get("long-text")
                .flatMap(Value::onOff)
                .orElse(Pi.MESSAGING.contains(pi) || pi == Pi.TEXT_WITH_HEADER);
        int longTextPi = gateway.only(splits, "long-text-pi", "it needs long-text = on")
                .flatMap(it -> it.integer(128, 255))
                .orElse(Pi.TEXT_WITH_HEADER);
        Optional<Integer> maxSize = size("max-size", 1, TextFormat.MAX_LONG_BYTES);
        TextFormat.Limits limits = new TextFormat.Limits(
                size("part-size", 32, MAX_PAYLOAD_BYTES).orElse(DEFAULT_PAYLOAD_BYTES - forwardBytes),
                maxSize.orElse(TextFormat.MAX_LONG_BYTES),
                pi == Pi.HOME_MODE && maxSize.isEmpty() ? HOME_MODE_CHARACTERS : TextFormat.MAX_LONG_BYTES);
        return new TextFormat(
                coding,
                timestamped,
                splits ? OptionalInt.of(longTextPi) : OptionalInt.empty(),
                pi == Pi.TEXT_WITH_HEADER || pi == longTextPi,
                limits);
    }

    private static StatusFormat statusTexts(Optional<Value> table) {
        Map<Integer, String> texts = new HashMap<>();
        for (Value entry : table.flatMap(Value::section).map(Section::entries).orElse(List.of())) {
            OptionalInt status = StatusFormat.value(entry.key());
            String text = entry.text().orElse("");
            if (status.isEmpty()) {
                entry.fault(
                        "\"" + entry.key() + "\" is not a status",
                        "Write 0 to 65535, or 0x0 to 0xFFFF; 0x7C00 to 0x7FFF are reports.");
            } else if (texts.containsKey(status.getAsInt())
                    || texts.values().stream().anyMatch(text::equalsIgnoreCase)) {
                entry.fault("status " + entry.key() + " repeats another's number or text", "Give each its own.");
            } else if (text.isEmpty() || StatusFormat.value(text).isPresent()) {
                entry.fault("the text of status " + entry.key() + " is empty or reads as a status", "Use words.");
            } else {
                texts.put(status.getAsInt(), text);
            }
        }
        return new StatusFormat(Map.copyOf(texts));
    }

    private static CallOutFormat callOut(Section section, int maxBytes) {
        Map<String, CallOutTemplate> templates = new HashMap<>();
        section.require("alert", "alert = \"0D 1 {number:8} {severity:4} {text}\", in your radios' layout");
        for (String function : List.of("alert", "info", "clear", "test")) {
            section.get(function)
                    .flatMap(it -> it.parsed(
                            CallOutTemplate::parse,
                            "Write hex digits, {name:bits} or {name:bits=default}, and last {text}."))
                    .ifPresent(template -> templates.put(function, template));
        }
        section.rejectUnknownKeys();
        return new CallOutFormat(Map.copyOf(templates), maxBytes);
    }

    private Optional<Integer> size(String key, int min, int max) {
        return gateway.get(key).flatMap(it -> it.bytes(min, max)).map(Long::intValue);
    }
}
