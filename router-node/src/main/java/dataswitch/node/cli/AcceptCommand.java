package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.accept.AcceptanceCase;
import dataswitch.node.accept.AcceptanceSession;
import dataswitch.node.accept.ResultForm;
import dataswitch.node.accept.Verdict;
import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.StatusView;
import dataswitch.node.client.ApiClient;
import dataswitch.node.demo.SimulatedAcceptance;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code accept}. */
@Command(
        name = "accept",
        header = "Takes a third party's application through the four acceptance tests.",
        description = {
            "It says what to send, marks each test from the traffic that the running switch sees, and writes the result"
                    + " as a page to print and sign. Exits with 1 if a test does not comply.",
            "%n  dataswitch accept --lan '192.0.2.7 6400' --mobile '7034 130' --terminal '7035 131'",
            "  dataswitch accept --simulate%n"
        })
final class AcceptCommand extends Subcommand {
    private static final Pattern END = Pattern.compile("<?\\s*(\\S+)\\s+(\\d{1,5})\\s*>?");

    @Option(
            names = "--lan",
            paramLabel = "'ADDRESS PORT'",
            description = "The application on the LAN, and its gateway.")
    private String lan = "";

    @Option(names = "--mobile", paramLabel = "'ADDRESS PORT'", description = "The radio, and its gateway.")
    private String mobile = "";

    @Option(
            names = "--terminal",
            paramLabel = "'ADDRESS PORT'",
            description = "The radio that has the terminal, and its gateway. The default is --mobile.")
    private String terminal = "";

    @Option(names = "--description", paramLabel = "TEXT", description = "What the application is, for the form.")
    private String description = "";

    @Option(names = "--carrier", paramLabel = "NAME", description = "On whose behalf the form is signed.")
    private String carrier = "";

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Where the form goes. The default is acceptance-DATE-TIME.html.")
    private @Nullable Path file;

    @Option(names = "--wait", paramLabel = "TIME", description = "How long each test may take. The default is 5min.")
    private Duration timeout = Duration.ofMinutes(5);

    @Option(
            names = "--report-wait",
            paramLabel = "TIME",
            description = "How long to wait for the radio's delivery report. The default is 30s.")
    private Duration reportTime = Duration.ofSeconds(30);

    @Option(
            names = "--simulate",
            description = "Rehearse with a switch, a radio and applications of its own. This takes Linux.")
    private boolean simulate;

    @Mixin
    private AdminOptions admin = new AdminOptions();

    @Override
    public Integer call() throws IOException, InvalidConfiguration, InterruptedException {
        if (simulate ? !(lan + mobile + terminal).isEmpty() : lan.isEmpty() || mobile.isEmpty()) {
            throw misuse("Give --lan and --mobile, or else --simulate.");
        }
        Path form = file != null
                ? file
                : Path.of(DateTimeFormatter.ofPattern("'acceptance-'uuuuMMdd-HHmmss'.html'", Locale.ROOT)
                        .format(LocalDateTime.now(ZoneId.systemDefault())));
        // Check this first, before people spend a quarter of an hour on the tests.
        if (Files.isDirectory(form)
                || !Files.isWritable(
                        Files.exists(form)
                                ? form
                                : requireNonNull(form.toAbsolutePath().getParent()))) {
            throw misuse("Cannot write " + form + ": check that its folder exists and may be written to.");
        }
        if (!simulate) return runTests(admin.client(this), form, acceptanceCase -> {});
        DemoCommand.quietenLog();
        try (SimulatedAcceptance simulation = SimulatedAcceptance.start()) {
            lan = simulation.lan();
            mobile = SimulatedAcceptance.MOBILE;
            terminal = SimulatedAcceptance.TERMINAL;
            return runTests(
                    new ApiClient(URI.create("http://" + simulation.admin()), Optional.empty(), Optional.empty()),
                    form,
                    acceptanceCase -> simulation.play(acceptanceCase.number()));
        }
    }

    private int runTests(ApiClient client, Path form, Consumer<AcceptanceCase> onStart)
            throws IOException, InterruptedException {
        StatusView status = Json.MAPPER.treeToValue(client.get("status", Filter.ALL), StatusView.class);
        List<AcceptanceCase> acceptanceCases = AcceptanceCase.between(
                endpointOf("--lan", lan, status),
                endpointOf("--mobile", mobile, status),
                endpointOf("--terminal", terminal.isEmpty() ? mobile : terminal, status));
        if (acceptanceCases.get(0).from().equals(acceptanceCases.get(0).to())) {
            throw misuse("--lan and --mobile are the same.");
        }
        List<Verdict> verdicts = new ArrayList<>();
        try (AcceptanceSession session =
                new AcceptanceSession(client, status, acceptanceCases, out(), InstantSource.system())) {
            for (AcceptanceCase acceptanceCase : acceptanceCases) {
                verdicts.add(session.run(acceptanceCase, timeout, reportTime, () -> onStart.accept(acceptanceCase)));
            }
        }
        save(form, new ResultForm(description, carrier, simulate, status, verdicts, ZoneId.systemDefault()).html());
        Map<Verdict.Mark, Long> counts = verdicts.stream().collect(groupingBy(Verdict::mark, counting()));
        out().printf(
                        "%n%s of 4 comply%s. The form is in %s.%n",
                        counts.getOrDefault(Verdict.Mark.PASSED, 0L),
                        counts.containsKey(Verdict.Mark.UNCONFIRMED)
                                ? ", and " + counts.get(Verdict.Mark.UNCONFIRMED) + " need the witness"
                                : "",
                        form);
        return counts.containsKey(Verdict.Mark.FAILED) ? Main.FAILED : Main.OK;
    }

    private EndpointView endpointOf(String option, String written, StatusView status) {
        Matcher end = END.matcher(written.strip());
        if (!end.matches()) throw misuse(option + " takes a subscriber and a port, such as '7034 130'.");
        int gatewayId = Integer.parseInt(end.group(2));
        StatusView.GatewayView gateway = AcceptanceSession.gateway(status, new EndpointView("", gatewayId, null))
                .orElseThrow(() -> misuse(option + ": there is no gateway " + gatewayId + ". The gateways are "
                        + status.gateways().stream()
                                .map(StatusView.GatewayView::port)
                                .toList() + "."));
        Service service = Service.valueOf(gateway.service().toUpperCase(Locale.ROOT));
        if (option.equals("--lan") && !service.isIp()) {
            throw misuse("--lan: gateway " + gatewayId + " is on " + service + ", not on UDP or TCP.");
        }
        Subscriber subscriber = service.subscriber(Bytes.utf8(end.group(1)));
        if (subscriber == null) throw misuse(option + ": '" + end.group(1) + "' is not an address on " + service + ".");
        return new EndpointView(subscriber.toString(), gatewayId, null);
    }
}
