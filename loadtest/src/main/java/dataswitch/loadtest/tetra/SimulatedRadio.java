package dataswitch.loadtest.tetra;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A simulated radio on a pseudo-terminal. It can be unplugged, rebooted, frozen or taken out of coverage. */
public final class SimulatedRadio implements AutoCloseable {
    private static final int POLL_MS = 50;
    private static final int MAX_UNREAD_CHUNKS = 64;

    /** The radio's set of AT commands. */
    public enum Dialect {
        ETSI,
        DIMETRA
    }

    private final Air air;
    private final String issi;
    private final Dialect dialect;
    private final Path device;
    private final Duration airTime;
    private volatile @Nullable Pty pty;
    private volatile boolean frozen;
    private volatile boolean inCall;
    private volatile boolean coverage = true;
    private volatile Firmware firmware;
    private boolean transmitting;

    private SimulatedRadio(Air air, String issi, Dialect dialect, Path device, Duration airTime) {
        this.air = air;
        this.issi = issi;
        this.dialect = dialect;
        this.device = device;
        this.airTime = airTime;
        this.firmware = boot();
    }

    /** {@code airTime} is the time from accepting a message until it has been transmitted. */
    public static SimulatedRadio start(Air air, String issi, Dialect dialect, Path device, Duration airTime)
            throws IOException {
        SimulatedRadio radio = new SimulatedRadio(air, issi, dialect, device, airTime);
        radio.plug();
        air.attach(issi, airMessage -> radio.firmware.onAirMessage(airMessage));
        return radio;
    }

    private Firmware boot() {
        return dialect == Dialect.ETSI ? new EtsiFirmware(this) : new DimetraFirmware(this);
    }

    /** Creates the device again. The radio has then lost the settings that its host made. */
    public synchronized void plug() throws IOException {
        if (pty != null) return;
        reboot();
        Pty opened = new Pty(device);
        pty = opened;
        Thread reader = new Thread(() -> readOn(opened), "simulated-radio-" + issi);
        reader.setDaemon(true);
        reader.start();
    }

    private void readOn(Pty from) {
        Semaphore freeChunks = new Semaphore(MAX_UNREAD_CHUNKS);
        while (!from.isClosed()) {
            String typed = from.read(POLL_MS);
            if (typed.isEmpty() || frozen || !freeChunks.tryAcquire()) continue;
            air.after(Duration.ZERO, () -> {
                freeChunks.release();

                firmware.type(typed);
            });
        }
    }

    public synchronized void unplug() throws IOException {
        Pty open = pty;
        pty = null;
        if (open != null) open.close();
    }

    /** Whether the host has asked for this AI service. The PI counts only for type 4. */
    public boolean passesOn(int service, int pi) {
        return firmware.passesOn(service, pi);
    }

    /** Whether the host has read everything that the radio wrote. */
    public boolean hasHostReadAll() {
        Pty open = pty;
        return open == null || !open.hasUnread();
    }

    /** Resets the settings that the host made. Nothing on the serial port shows that this has happened. */
    public void reboot() {
        air.after(Duration.ZERO, () -> firmware = boot());
    }

    /** A frozen radio ignores its input and writes nothing. */
    public void freeze(boolean on) {
        frozen = on;
    }

    /** Starts or ends a voice call, during which the radio refuses to send. */
    public void call(boolean on) {
        inCall = on;
    }

    public void coverage(boolean on) {
        coverage = on;
        air.after(Duration.ZERO, () -> firmware.onCoverage());
    }

    /** Writes any characters to the serial line, each as one byte. */
    public void inject(String noise) {
        air.after(Duration.ZERO, () -> write(noise));
    }

    void write(String text) {
        Pty open = pty;
        if (open == null || frozen) return;
        if (!has(Quirk.DRIBBLE)) {
            open.write(text);
            return;
        }
        for (int i = 0; i < text.length(); i++) {
            open.write(text.substring(i, i + 1));
            LockSupport.parkNanos(MILLISECONDS.toNanos(1) / 4);
        }
    }

    void afterAirTime(Runnable transmission) {
        transmitting = true;
        air.after(airTime, () -> {
            transmitting = false;
            transmission.run();
        });
    }

    Air air() {
        return air;
    }

    String issi() {
        return issi;
    }

    boolean has(Quirk quirk) {
        return air.has(quirk);
    }

    boolean isTransmitting() {
        return transmitting;
    }

    boolean isInCall() {
        return inCall;
    }

    boolean hasCoverage() {
        return coverage;
    }

    @Override
    public void close() throws IOException {
        unplug();
    }
}
