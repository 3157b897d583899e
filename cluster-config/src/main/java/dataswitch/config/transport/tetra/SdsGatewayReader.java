package dataswitch.config.transport.tetra;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.SubscriberSet;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.ReportRequest;
import dataswitch.protocol.tetra.SdsCodec;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.protocol.tetra.SdsType;
import dataswitch.protocol.tetra.Validity;
import dataswitch.protocol.tetra.format.CallOutFormat;
import dataswitch.protocol.tetra.format.SdsFormat;
import dataswitch.protocol.tetra.format.StatusFormat;
import dataswitch.protocol.tetra.format.TextFormat;
import dataswitch.protocol.tetra.link.TetraLink;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Reads the settings of a gateway on TETRA short data. */
final class SdsGatewayReader {
    /** Limits only the UTF-8 form inside the switch. The format has the real limit, which counts the encoded bytes. */
    private static final int MAX_UTF8_BYTES = 4096;

    private static final Map<String, SdsType> TYPES = Map.of(
            "1",
            SdsType.TYPE_1,
            "2",
            SdsType.TYPE_2,
            "3",
            SdsType.TYPE_3,
            "4",
            SdsType.TYPE_4,
            "status",
            SdsType.STATUS);

    private final GatewayBlock block;
    private final Section gateway;
    private final SdsType type;
    private final int pi;
    private boolean faulty;

    private SdsGatewayReader(GatewayBlock block) {
        this.block = block;
        this.gateway = block.section();
        Optional<Value> written = gateway.get("sds-type");
        Optional<SdsType> read =
                written.flatMap(it -> it.parsed(SdsGatewayReader::type, "Write 1, 2, 3, 4 or status."));
        this.type = read.orElse(SdsType.TYPE_4);
        this.faulty = written.isPresent() && read.isEmpty();
        Optional<Value> named = block.gatewayId() > 255 && type == SdsType.TYPE_4 && !faulty
                ? gateway.require("pi", "pi = 130; only an identifier up to 255 can stand for it")
                : gateway.only(type == SdsType.TYPE_4, "pi", "only SDS type 4 has a PI");
        this.pi = type != SdsType.TYPE_4
                ? 0
                : named.flatMap(it -> it.integer(0, 255)).orElse(block.gatewayId());
        this.faulty |= pi > 255;
    }

    static Optional<ServiceGatewaySettings> read(GatewayBlock block) {
        return new SdsGatewayReader(block).read();
    }

    private Optional<ServiceGatewaySettings> read() {
        Optional<List<TetraLinkSettings>> links = gateway.require("link", "link = radio")
                .flatMap(it -> it.listOf(this::link))
                .map(all -> all.stream().distinct().toList());
        SdsSettings.Storage storage = storage(links.orElse(List.of()));
        SdsMessage.Forward forward = storage.forward();
        SdsFormat format = new SdsFormatReader(
                        gateway,
                        type,
                        pi,
                        forward == null ? 0 : SdsCodec.encode(forward).size())
                .read();
        List<SubscriberPattern> groups =
                gateway.get("groups").flatMap(TetraTransport.PATTERNS::readList).orElse(List.of());
        boolean urgent = gateway.get("urgent")
                .flatMap(Value::onOff)
                .orElse(pi == Pi.CALL_OUT || format instanceof CallOutFormat);
        Optional<ReportRequest> request = sdsTlOnly("request-reports").flatMap(it -> it.choice(ReportRequest.class));
        SdsSettings.Reports reports = new SdsSettings.Reports(
                request.orElse(ReportRequest.RECEIVED),
                request.isPresent(),
                gateway.get("reports-to").isPresent(),
                sdsTlOnly("report-time").flatMap(Value::duration).orElse(Duration.ofMinutes(2)));
        Duration duplicateTime = sdsTlOnly("duplicate-time")
                .flatMap(it -> it.duration(Duration.ZERO))
                .orElse(Duration.ofMinutes(2));
        Set<Integer> emergencyStatuses = gateway.only(
                        type == SdsType.STATUS || faulty, "emergency-statuses", "it needs sds-type = status")
                .flatMap(list -> list.listOf(it -> status(it, format)))
                .map(Set::copyOf)
                .orElse(Set.of());
        Optional<Charset> charset = format instanceof TextFormat ? Optional.of(UTF_8) : Optional.empty();
        return links.filter(all -> !faulty)
                .map(all -> new SdsSettings(
                        all,
                        type,
                        pi,
                        format,
                        new SubscriberSet(groups),
                        urgent,
                        reports,
                        storage,
                        duplicateTime,
                        emergencyStatuses))
                .map(sds -> new ServiceGatewaySettings(
                        sds,
                        charset,
                        MAX_UTF8_BYTES,
                        sds.carriesHeaders() && pi != Pi.HOME_MODE && !sds.isCallOut(),
                        groups));
    }

    /** Reads a status's number, or its words from the gateway's {@code statuses}. */
    private static Optional<Integer> status(Value written, SdsFormat format) {
        StatusFormat table = format instanceof StatusFormat statuses ? statuses : new StatusFormat(Map.of());
        return written.text()
                .flatMap(text -> table.compose(Bytes.utf8(text), 0, Instant.EPOCH) instanceof SdsFormat.Payloads status
                        ? Optional.of(status.all().get(0).number(0, Short.BYTES))
                        : written.fault(
                                "\"" + text + "\" is not a status",
                                "Write a list of numbers from 0 to 65535, or of texts from the gateway's statuses:"
                                        + " [0, 0x8010]. 0x7C00 to 0x7FFF are reports."));
    }

    private Optional<TetraLinkSettings> link(Value named) {
        return block.link(named, PeiSettings.TYPE, SdrSettings.TYPE, PluginLinkSettings.TYPE)
                .map(TetraLinkSettings.class::cast)
                .flatMap(link ->
                        Pi.hasTransport(pi) || link.carries(neededFeature()) ? Optional.of(link) : refuse(named, link));
    }

    private TetraLink.Feature neededFeature() {
        return switch (type) {
            case TYPE_4 -> TetraLink.Feature.SIMPLE_PIS;
            case STATUS -> TetraLink.Feature.STATUS;
            case TYPE_1, TYPE_2, TYPE_3 -> TetraLink.Feature.TYPES_1_TO_3;
        };
    }

    private Optional<TetraLinkSettings> refuse(Value named, TetraLinkSettings link) {
        if (link instanceof PeiSettings) {
            return named.fault("the Dimetra dialect carries only SDS type 4", "Use a link with dialect = etsi.");
        }
        String kind = type == SdsType.TYPE_4 ? "PIs below 128" : type == SdsType.STATUS ? "statuses" : "types 1 to 3";
        if (link instanceof PluginLinkSettings) {
            return named.fault("the plug-in of link " + link.name() + " does not carry " + kind, "Use another link.");
        }
        return named.fault(
                "how a router carries " + kind + " is not public",
                type == SdsType.TYPE_4
                        ? "Set simple-pis = on in link " + link.name()
                                + " to use an inferred layout, or use a pei link."
                        : "Use a pei or tetra-plugin link for this gateway.");
    }

    private SdsSettings.Storage storage(List<TetraLinkSettings> links) {
        Optional<Value> validity = sdsTlOnly("validity");
        Optional<Integer> routerCode = sdsTlOnly("router-validity-code").flatMap(it -> it.integer(0, 255));
        if (routerCode.isEmpty() && links.stream().anyMatch(SdrSettings.class::isInstance)) {
            validity.ifPresent(it -> it.fault(
                    "how a router codes a validity period is not public",
                    "Set router-validity-code to the value in your operator's guide."));
        }
        OptionalInt code = validity.flatMap(SdsGatewayReader::validityCode)
                .map(OptionalInt::of)
                .orElse(OptionalInt.empty());
        Optional<TetraAddress> forwardAddress = gateway.only(
                        validity.isPresent() || routerCode.isPresent(), "forward-address", "it needs validity")
                .flatMap(TetraLinkReader::address);
        return new SdsSettings.Storage(code, routerCode.orElse(0), forwardAddress);
    }

    private static Optional<Integer> validityCode(Value value) {
        return value.text()
                .flatMap(text -> text.equalsIgnoreCase("unlimited")
                        ? Optional.of(Validity.UNLIMITED)
                        : value.duration(Duration.ZERO)
                                .map(Validity::code)
                                .flatMap(code -> code < Validity.UNLIMITED
                                        ? Optional.of(code)
                                        : value.fault(
                                                "the longest validity that can be coded is 12 days",
                                                "Write less, or unlimited.")));
    }

    private Optional<Value> sdsTlOnly(String key) {
        return gateway.only(Pi.hasTransport(pi), key, "it needs SDS-TL, which only PIs from 128 have");
    }

    private static SdsType type(String text) {
        SdsType type = TYPES.get(text.toLowerCase(Locale.ROOT));
        if (type == null) throw new IllegalArgumentException("there is no such type");
        return type;
    }
}
