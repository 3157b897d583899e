package dataswitch.streams.sds;

import static java.util.Objects.requireNonNull;

import dataswitch.config.GatewaySettings;
import dataswitch.config.link.LinkSettings;
import dataswitch.config.link.TetraLinkSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.streams.shared.Driver;
import dataswitch.streams.shared.Port;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** TETRA short data, over a radio or a router. */
public final class SdsDriver implements Driver {
    private final Context context;
    private final Function<TetraLinkSettings, Bearer.Connector> connectors;
    private final LinkState state;
    private final OwedReports owedReports;
    private final Sender sender;
    private final Receiver receiver;
    private @Nullable Bearer bearer;

    public SdsDriver(
            TetraLinkSettings settings,
            Function<TetraLinkSettings, Bearer.Connector> connectors,
            SdsResources resources,
            Context context) {
        this.context = context;
        this.connectors = connectors;
        this.state = new LinkState(settings, resources, context.observer());
        this.owedReports = new OwedReports(state, context.doorbell()::ring);
        this.sender = new Sender(state, owedReports, new SplittableRandom());
        this.receiver = new Receiver(state, sender, owedReports);
    }

    @Override
    public Port attach(GatewaySettings gateway) {
        SdsPort port = new SdsPort(gateway, context);
        state.ports().add(port);
        return port;
    }

    @Override
    public List<? extends Port> ports() {
        return state.ports().all();
    }

    @Override
    public void connect(LinkSettings settings) throws IOException {
        TetraLinkSettings tetra = (TetraLinkSettings) settings;
        state.connectWith(tetra);
        bearer = connectors
                .apply(tetra)
                .connect(new Bearer.Context(
                        receiver, context.observer(), context.doorbell(), context.log(), context.clockNs()));
    }

    @Override
    public @Nullable String tend() throws IOException {
        Bearer connected = requireNonNull(bearer);
        connected.tend(state.ports().interests());
        return connected.outage();
    }

    @Override
    public long send(long longestNs) throws IOException {
        return sender.step(requireNonNull(bearer), longestNs);
    }

    @Override
    public void giveAllBack() {
        sender.giveAllBack();
    }

    @Override
    public void disconnect() {
        if (bearer != null) bearer.close();
        bearer = null;
    }

    @Override
    public void expire(boolean closing) {
        long nowNs = state.nowNs();
        if (closing) {
            receiver.dropStartedBy(nowNs, DropReason.SHUTDOWN);
            owedReports.abandonOwedBy(nowNs);
            state.resources().forget(state.name());
        } else {
            sender.expire(nowNs);
            receiver.dropStartedBy(nowNs - state.common().reassemblyTime().toNanos(), DropReason.INCOMPLETE);
        }
    }

    public Map<DirectModePath, Long> radiosByPath() {
        return state.paths().map(PathTable::radiosByPath).orElse(Map.of());
    }
}
