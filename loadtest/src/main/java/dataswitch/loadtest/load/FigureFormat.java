package dataswitch.loadtest.load;

import java.util.Locale;

/** Formats the figures of a load report in the same way in every locale. */
public final class FigureFormat {
    private FigureFormat() {}

    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    static String rate(double perSecond) {
        return String.format(Locale.ROOT, perSecond < 100 ? "%.1f/s" : "%,.0f/s", perSecond);
    }

    /** A share that is neither none nor all never reads as 0% or 100%. */
    static String percent(double percent) {
        if (percent > 0 && percent < 0.01) return "under 0.01%";
        if (percent > 99 && percent < 100) return "over 99%";
        return String.format(Locale.ROOT, percent > 0 && percent < 1 ? "%.2f%%" : "%,.0f%%", percent);
    }

    static String seconds(double seconds) {
        if (seconds >= 180) return String.format(Locale.ROOT, "%,.0f minutes", seconds / 60);
        return String.format(Locale.ROOT, seconds < 10 ? "%.1f seconds" : "%.0f seconds", seconds);
    }

    static String telegrams(long count) {
        return count(count) + (count == 1 ? " telegram" : " telegrams");
    }

    static String millis(double millis) {
        return String.format(Locale.ROOT, millis < 10 ? "%.2f ms" : "%,.0f ms", millis);
    }
}
