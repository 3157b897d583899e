package dataswitch.protocol;

import java.util.Locale;

/** Spells enum constants as they appear in settings, metrics and output: {@code QUEUE_FULL} is {@code queue-full}. */
public final class Words {
    private Words() {}

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
