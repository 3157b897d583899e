package dataswitch.streams.tetra.sds;

import static java.util.Objects.requireNonNull;

import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkDriver;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** TETRA short data, over a radio or a router. */
public final class SdsDriver implements LinkDriver {
    private final Context context;
    private final Function<TetraLinkSettings, TetraConnection.Connector> connectors;
    private final TetraLinkState state;
    private final PendingSdsReports pendingReports;
    private final SdsSender sender;
    private final SdsReceiver receiver;
    private @Nullable TetraConnection connection;

    public SdsDriver(
            TetraLinkSettings settings,
            Function<TetraLinkSettings, TetraConnection.Connector> connectors,
            SdsResources resources,
            Context context) {
        this.context = context;
        this.connectors = connectors;
        this.state = new TetraLinkState(settings, resources, context.observer());
        this.pendingReports = new PendingSdsReports(state, context.wakeSignal()::signal);
        this.sender = new SdsSender(state, pendingReports, new SplittableRandom());
        this.receiver = new SdsReceiver(state, sender, pendingReports, context);
    }

    @Override
    public GatewayAttachment attach(GatewaySettings gateway) {
        SdsAttachment attachment = new SdsAttachment(gateway, context);
        state.gateways().add(attachment);
        return attachment;
    }

    @Override
    public List<? extends GatewayAttachment> attachments() {
        return state.gateways().all();
    }

    @Override
    public void connect(LinkSettings settings) throws IOException {
        TetraLinkSettings tetra = (TetraLinkSettings) settings;
        state.connectWith(tetra);
        connection = connectors.apply(tetra).connect(TetraConnection.Context.of(context, receiver, null));
    }

    @Override
    public @Nullable String poll() throws IOException {
        TetraConnection connected = requireNonNull(connection);
        connected.poll(state.gateways().wantedTraffic());
        return connected.outage();
    }

    @Override
    public long send(long longestNs) throws IOException {
        return sender.step(requireNonNull(connection), longestNs);
    }

    @Override
    public void returnAll() {
        sender.returnAll();
    }

    @Override
    public void disconnect() {
        if (connection != null) connection.close();
        connection = null;
    }

    @Override
    public void expire(boolean closing) {
        long nowNs = state.nowNs();
        if (closing) {
            receiver.dropStartedBy(nowNs, DropReason.SHUTDOWN);
            pendingReports.abandonAddedBy(nowNs);
            state.resources().removeOwnAddress(state.name());
        } else {
            sender.expire(nowNs);
            receiver.dropStartedBy(nowNs - state.common().reassemblyTime().toNanos(), DropReason.INCOMPLETE);
        }
    }

    public Map<DirectModePath, Long> radiosByPath() {
        return state.paths().map(PathTable::radiosByPath).orElse(Map.of());
    }
}
