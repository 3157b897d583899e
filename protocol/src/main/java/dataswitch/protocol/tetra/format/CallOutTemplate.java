package dataswitch.protocol.tetra.format;

import static java.util.Objects.requireNonNullElse;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The layout of one call-out payload. The operator supplies the layout, because the specification is not public.
 *
 * <p>A template holds hex digits, and fields that are written {@code {name:bits}} or {@code {name:bits=default}}. It
 * may end with {@code {text}} or {@code {text:charset}}.
 */
public record CallOutTemplate(List<Field> fields, Optional<Charset> text) {
    private static final Pattern TOKEN = Pattern.compile("\\s*(?:(\\p{XDigit})|\\{text(?::([\\w-]+))?}\\s*\\z"
            + "|\\{(?!text\\b)([a-z][a-z-]*):(\\d{1,2})(?:=(\\d{1,10}))?})");
    private static final Pattern ARGUMENT = Pattern.compile("([a-z][a-z-]*)=(\\S*)\\s*");
    private static final int MAX_FIELD_BITS = 32;

    /** A field of the payload. A fixed hex digit is a field with an empty name. */
    public record Field(String name, int bits, OptionalLong preset) {}

    /** Parses a template, or throws {@link IllegalArgumentException} with a message for the user. */
    public static CallOutTemplate parse(String template) {
        List<Field> fields = new ArrayList<>();
        Optional<Charset> text = Optional.empty();
        Matcher token = TOKEN.matcher(template);
        for (int at = 0; at < template.length(); at = token.end()) {
            if (!token.region(at, template.length()).lookingAt()) {
                throw new IllegalArgumentException(
                        "it cannot be read from \"" + template.substring(at).strip() + "\" on");
            }
            if (token.group(1) != null) {
                fields.add(new Field("", 4, OptionalLong.of(Long.parseLong(token.group(1), 16))));
            } else if (token.group(3) != null) {
                fields.add(field(token.group(3), Integer.parseInt(token.group(4)), token.group(5)));
            } else {
                text = Optional.of(Texts.charset(requireNonNullElse(token.group(2), "ISO-8859-1")));
            }
        }
        int bits = fields.stream().mapToInt(Field::bits).sum();
        if (bits == 0 || bits % 8 != 0) {
            throw new IllegalArgumentException("its " + bits + " bits do not make whole bytes");
        }
        return new CallOutTemplate(List.copyOf(fields), text);
    }

    private static Field field(String name, int bits, @Nullable String preset) {
        if (bits < 1 || bits > MAX_FIELD_BITS) throw new IllegalArgumentException(name + " must have 1 to 32 bits");
        if (preset == null) return new Field(name, bits, OptionalLong.empty());
        if (Long.parseLong(preset) >> bits != 0) {
            throw new IllegalArgumentException("the default of " + name + " does not fit its bits");
        }
        return new Field(name, bits, OptionalLong.of(Long.parseLong(preset)));
    }

    /** Returns null if a value is missing or too large, or if there is text that the template cannot carry. */
    @Nullable
    Bytes fill(String arguments) {
        Map<String, Long> given = new HashMap<>();
        Matcher argument = ARGUMENT.matcher(arguments);
        int at = 0;
        for (; argument.region(at, arguments.length()).lookingAt() && has(argument.group(1)); at = argument.end()) {
            if (!argument.group(2).matches("\\d{1,10}")) return null;
            given.put(argument.group(1), Long.valueOf(argument.group(2)));
        }
        BigInteger packed = BigInteger.ONE; // A leading 1 bit preserves leading zeros.
        for (Field field : fields) {
            long value = given.getOrDefault(field.name, field.preset.orElse(-1));
            if (value >> field.bits != 0) return null;
            packed = packed.shiftLeft(field.bits).or(BigInteger.valueOf(value));
        }
        String words = arguments.substring(at);
        Bytes tail = text.isPresent() ? Texts.encode(words, text.get()) : words.isEmpty() ? Bytes.EMPTY : null;
        return tail == null ? null : Bytes.wrap(packed.toByteArray()).drop(1).concat(tail);
    }

    private boolean has(String name) {
        return fields.stream().anyMatch(field -> field.name.equals(name));
    }
}
