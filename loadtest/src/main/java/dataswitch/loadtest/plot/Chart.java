package dataswitch.loadtest.plot;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A line chart whose axes start at zero. */
public record Chart(String title, String xLabel, String yLabel, List<Series> series) {
    private static final int WIDTH = 520;
    private static final int LEFT = 56;
    private static final int RIGHT = WIDTH - 20;
    private static final int TOP = 40;
    private static final int BOTTOM = 300;
    private static final int LEGEND_ROW = 18;

    /** These colours can be told apart with any common form of colour blindness. */
    private static final List<String> COLOURS = List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00");

    /** How a series is drawn. A guide is a limit or a target. */
    public enum Style {
        LINE,
        DOTS,
        GUIDE
    }

    /** One value. */
    public record Point(double x, double y) {}

    /** One named curve. */
    public record Series(String name, Style style, List<Point> points) {
        public static Series level(String name, double y, double toX) {
            return new Series(name, Style.GUIDE, List.of(new Point(0, y), new Point(toX, y)));
        }
    }

    private record Axis(double step, int steps) {
        static Axis upTo(double most) {
            double rough = Math.max(most, 1e-9) / 7;
            double power = Math.pow(10, Math.floor(Math.log10(rough)));
            double step = power
                    * DoubleStream.of(1, 2, 5, 10)
                            .filter(it -> it * power >= rough)
                            .findFirst()
                            .orElse(10);
            return new Axis(step, Math.max(1, (int) Math.ceil(most / step - 0.01)));
        }

        double at(double value, int from, int to) {
            return from + (to - from) * value / (step * steps);
        }

        String label(int index) {
            // Longer labels would overlap the title of the axis.
            boolean inThousands = step * steps >= 10_000 && index > 0;
            return BigDecimal.valueOf(step * index / (inThousands ? 1000 : 1))
                            .round(new java.math.MathContext(6))
                            .stripTrailingZeros()
                            .toPlainString()
                    + (inThousands ? "k" : "");
        }
    }

    /** Returns one image with the charts side by side, on the same scales. */
    public static String svg(Chart... charts) {
        List<Point> points = Stream.of(charts)
                .flatMap(chart -> chart.series.stream())
                .flatMap(it -> it.points.stream())
                .toList();
        Axis x = Axis.upTo(points.stream().mapToDouble(Point::x).max().orElse(1));
        Axis y = Axis.upTo(points.stream().mapToDouble(Point::y).max().orElse(1));
        int height = BOTTOM
                + 56
                + LEGEND_ROW
                        * Stream.of(charts)
                                .mapToInt(chart -> chart.series.size())
                                .max()
                                .orElse(0);
        StringBuilder svg = new StringBuilder();
        add(
                svg,
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d'",
                WIDTH * charts.length,
                height);
        add(svg, " font-family='sans-serif' font-size='12'><rect width='100%%' height='100%%' fill='white'/>");
        for (int i = 0; i < charts.length; i++) {
            add(svg, "<g transform='translate(%d)'>", i * WIDTH);
            charts[i].drawFrame(svg, x, y);
            for (int index = 0; index < charts[i].series.size(); index++) charts[i].drawSeries(svg, index, x, y);
            add(svg, "</g>");
        }
        return svg.append("</svg>\n").toString();
    }

    private void drawFrame(StringBuilder svg, Axis x, Axis y) {
        add(svg, "<text x='%d' y='22' font-size='14' font-weight='bold'>%s</text>", LEFT, escaped(title));
        for (int i = 0; i <= y.steps; i++) {
            double at = y.at(i * y.step, BOTTOM, TOP);
            add(svg, "<path d='M%d %.1fH%d' stroke='%s'/>", LEFT, at, RIGHT, i == 0 ? "#333" : "#e4e4e4");
            add(svg, "<text x='%d' y='%.1f' text-anchor='end'>%s</text>", LEFT - 6, at + 4, y.label(i));
        }
        for (int i = 0; i <= x.steps; i++) {
            add(
                    svg,
                    "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>",
                    x.at(i * x.step, LEFT, RIGHT),
                    BOTTOM + 16,
                    x.label(i));
        }
        add(
                svg,
                "<text x='%d' y='%d' text-anchor='middle'>%s</text>",
                (LEFT + RIGHT) / 2,
                BOTTOM + 34,
                escaped(xLabel));
        add(
                svg,
                "<text transform='translate(16 %d) rotate(-90)' text-anchor='middle'>%s</text>",
                (TOP + BOTTOM) / 2,
                escaped(yLabel));
    }

    private void drawSeries(StringBuilder svg, int index, Axis x, Axis y) {
        Series drawn = series.get(index);
        int legendY = BOTTOM + 54 + LEGEND_ROW * index;
        StringBuilder path = new StringBuilder(
                drawn.style == Style.DOTS
                        ? "M" + (LEFT + 12) + " " + legendY + "h0"
                        : "M" + LEFT + " " + legendY + "h24");
        for (int i = 0; i < drawn.points.size(); i++) {
            Point point = drawn.points.get(i);
            String step = drawn.style == Style.DOTS ? "M%.1f %.1fh0" : i == 0 ? "M%.1f %.1f" : "L%.1f %.1f";
            path.append(String.format(Locale.ROOT, step, x.at(point.x, LEFT, RIGHT), y.at(point.y, BOTTOM, TOP)));
        }
        add(
                svg,
                "<path d='%s' fill='none' stroke-linecap='round' stroke='%s' %s/>",
                path,
                drawn.style == Style.GUIDE ? "#555" : COLOURS.get(index % COLOURS.size()),
                switch (drawn.style) {
                    case LINE -> "stroke-width='2'";
                    case DOTS -> "stroke-width='8'";
                    case GUIDE -> "stroke-dasharray='5 4'";
                });
        add(svg, "<text x='%d' y='%d'>%s</text>", LEFT + 32, legendY + 4, escaped(drawn.name));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency at run time.
    private static void add(StringBuilder svg, String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    /** Escapes text that stands between tags, in SVG or HTML. */
    public static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
