package dataswitch.streams.link;

import static dataswitch.streams.InterfaceStub.stub;

import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.RecordingDeparture;
import dataswitch.streams.connection.WakeSignal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;

/** The settings and context of a TETRA link with one gateway. It records what the link tells its observer. */
public final class LinkFixture {
    public final List<DeliveryReport> reports = new CopyOnWriteArrayList<>();
    public final BlockingQueue<Throwable> failures = new LinkedBlockingQueue<>();
    public final AtomicLong nowNs = new AtomicLong();
    public final LinkSettings link;
    public final GatewaySettings gateway;
    public final LinkDriver.Context context;

    /** The name of a method of the observer that throws. */
    public volatile String faultyObserverMethod = "";

    public LinkFixture(Path folder) throws Exception {
        SwitchSettings settings = SettingsReader.read(Files.writeString(folder.resolve("a.conf"), """
                dataswitch.links.radio { type = pei, device = none, min-gap = 0s }
                dataswitch.applications.a.gateways.192 { service = sds, link = radio, subscribers = "*" }"""));
        link = settings.links().get(0);
        gateway = settings.gateways().get(192);
        context = new LinkDriver.Context(
                "radio",
                stub(LinkObserver.class, this::observe),
                new WakeSignal(),
                new ReadBudget(() -> 1000),
                nowNs::get,
                new RateLimitedLog(LinkFixture.class, nowNs::get));
    }

    private Object observe(String method, Object[] args) {
        if (method.equals(faultyObserverMethod)) throw new IllegalStateException("injected");
        if (method.equals("reached")) reports.add((DeliveryReport) args[1]);
        return method.equals("failures") ? (FailureListener) failures::add : null;
    }

    /** Returns a short telegram for radio 1. */
    public static RecordingDeparture telegram() {
        return new RecordingDeparture(TetraAddress.of(1), 192, Bytes.utf8("x"));
    }
}
