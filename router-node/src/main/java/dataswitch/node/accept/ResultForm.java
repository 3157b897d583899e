package dataswitch.node.accept;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.StatusView;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;

/** The result as one printable page that needs no other file. The decision and the signatures are left to people. */
public record ResultForm(
        String description,
        String carrier,
        boolean isRehearsal,
        StatusView status,
        List<Verdict> verdicts,
        ZoneId zone) {
    private static final String PAGE = """
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <title>Acceptance test of a third party's application</title>
            <style>
              @page { size: A4; margin: 15mm; }
              body { font: 10pt/1.35 system-ui, sans-serif; max-width: 180mm; margin: 1em auto; }
              body { color: #000; background: #fff; }
              h1 { font-size: 15pt; }
              table { width: 100%%; border-collapse: collapse; margin: 1em 0; }
              th, td { border: 1px solid #777; padding: .3em .5em; text-align: left; vertical-align: top; }
              td { overflow-wrap: anywhere; }
              th { background: #eee; white-space: nowrap; }
              tr { break-inside: avoid; }
              td + td { width: 32%%; }
              small { display: block; color: #333; }
              .rehearsal { border: 2px solid #000; padding: .5em; font-weight: bold; }
              .lines { display: flex; gap: 2em; margin-top: 4em; break-inside: avoid; }
              .lines span { flex: 1; border-top: 1px solid #000; }
            </style>
            <h1>Acceptance test of a third party's application</h1>
            %s
            <table>
            %s</table>
            <table>
            <tr><th>Test, and what the switch saw</th><th>Compliance</th></tr>
            %s</table>
            <p><small>The marks are the switch's, from its own trace. It cannot see whether a person or a
            program is behind an address, nor whether a program has read what was sent to it: the witness
            vouches for those.</small></p>
            <p>The results are &#9744; accepted &#9744; rejected by ______________________ on behalf of %s.</p>
            <div class="lines"><span>Signature</span><span>Date</span><span>Witness</span></div>
            </html>
            """;
    private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm xxx", Locale.ROOT);

    public String html() {
        return PAGE.formatted(
                isRehearsal
                        ? "<p class=\"rehearsal\">A rehearsal, with a simulated radio and simulated applications."
                                + " It is no acceptance.</p>"
                        : "",
                particulars(),
                verdicts.stream().map(this::row).collect(joining()),
                carrier.isEmpty() ? "______________________" : text(carrier));
    }

    private String particulars() {
        EndpointView lan = verdicts.get(0).acceptanceCase().from();
        List<EndpointView> radios = verdicts.stream()
                .map(Verdict::acceptanceCase)
                .filter(AcceptanceCase::isToRadio)
                .map(AcceptanceCase::to)
                .distinct()
                .toList();
        List<StatusView.GatewayView> gateways = Stream.concat(Stream.of(lan), radios.stream())
                .map(endpoint -> AcceptanceSession.gateway(status, endpoint).orElseThrow())
                .distinct()
                .toList();
        return line("Application tested", description)
                + line(
                        "Protocols used",
                        listed(gateways, gateway -> gateway.service().toUpperCase(Locale.ROOT)))
                + line(
                        "Gateways used",
                        listed(
                                gateways,
                                gateway -> String.join(" and ", gateway.via()) + " (" + gateway.application() + ")"))
                + line("Ports used", listed(gateways, gateway -> String.valueOf(gateway.port())))
                + line("Date of test", DATE.format(Instant.parse(status.time()).atZone(zone)))
                + line("Mobile subscriber", listed(radios, EndpointView::subscriber))
                + line("LAN subscriber", lan.subscriber());
    }

    private static <T> String listed(List<T> items, Function<T, String> words) {
        return items.stream().map(words).distinct().collect(joining(", "));
    }

    private static String line(String heading, String value) {
        return "<tr><th>" + heading + "</th><td style=\"width: 100%\">" + text(value) + "</td></tr>\n";
    }

    private String row(Verdict verdict) {
        AcceptanceCase acceptanceCase = verdict.acceptanceCase();
        Stream<String> steps = verdict.evidence().stream()
                .filter(step -> !step.step().matches("routed|queued"))
                .map(step -> CLOCK.format(Instant.parse(step.time()).atZone(zone)) + " "
                        + requireNonNullElse(step.stage(), step.step()) + ": " + step.detail()
                        + (step.step().equals("arrived") && step.body() != null
                                ? ": " + step.body().text()
                                : ""));
        return "<tr><td><b>" + acceptanceCase.number() + ". " + acceptanceCase.title() + "</b><br>"
                + text(acceptanceCase.from().address()) + " to "
                + text(acceptanceCase.to().address())
                + Stream.concat(verdict.remarks().stream(), steps)
                        .map(words -> "<small>" + text(words) + "</small>")
                        .collect(joining())
                + "</td><td><b>" + verdict.mark().words() + "</b>"
                + (verdict.mark() == Verdict.Mark.UNCONFIRMED ? "<br>&#9744; arrived &#9744; did not arrive" : "")
                + "</td></tr>\n";
    }

    private static String text(String words) {
        return StringEscapeUtils.escapeHtml4(words);
    }
}
