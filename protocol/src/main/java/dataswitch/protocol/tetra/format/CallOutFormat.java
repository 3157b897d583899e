package dataswitch.protocol.tetra.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns {@code alert number=7 severity=2 Fire at the depot} into a payload. The first word names the template. */
public record CallOutFormat(Map<String, CallOutTemplate> templates, int maxBytes) implements SdsFormat {
    private static final Pattern COMMAND = Pattern.compile("\\s*(\\S+)\\s*(.*?)\\s*", Pattern.DOTALL);

    @Override
    public Composition compose(Bytes telegram, int longReference, Instant now) {
        String text = Texts.decode(telegram, UTF_8);
        Matcher command = COMMAND.matcher(requireNonNullElse(text, ""));
        CallOutTemplate template =
                command.matches() ? templates.get(command.group(1).toLowerCase(Locale.ROOT)) : null;
        Bytes payload = template == null ? null : template.fill(command.group(2));
        if (payload == null) return Unfit.NOT_A_CALL_OUT;
        return payload.size() > maxBytes ? Unfit.TOO_LONG : Payloads.of(payload);
    }
}
