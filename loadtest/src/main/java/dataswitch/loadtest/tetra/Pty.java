package dataswitch.loadtest.tetra;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/** The master side of a pseudo-terminal. A program uses the other side as a serial port. Linux only. */
public final class Pty implements AutoCloseable {
    private static final int O_RDWR = 2;
    private static final int O_NOCTTY = 0x100;
    private static final int O_NONBLOCK = 0x800;
    private static final int O_CLOEXEC = 0x8_0000;
    private static final int POLLIN = 1;
    private static final int TERMIOS_BYTES = 256;

    /** The calls of the C library. */
    interface C extends Library {
        int open(String path, int flags);

        int unlockpt(int fd);

        String ptsname(int fd);

        int tcgetattr(int fd, byte[] termios);

        void cfmakeraw(byte[] termios);

        int tcsetattr(int fd, int when, byte[] termios);

        int poll(int[] request, NativeLong count, int timeoutMs);

        NativeLong read(int fd, byte[] buffer, NativeLong size);

        NativeLong write(int fd, byte[] buffer, NativeLong size);

        int close(int fd);
    }

    private final C c;
    private final int master;
    private final int slave;
    private final Path symlink;
    private boolean closed;

    /**
     * Makes {@code symlink} point to the terminal, so that the name stays the same when the terminal is created again.
     */
    public Pty(Path symlink) throws IOException {
        if (!Platform.isLinux()) throw new IOException("A simulated radio needs Linux.");
        if (Files.isSymbolicLink(symlink) && Files.readSymbolicLink(symlink).startsWith("/dev/pts")) {
            Files.delete(symlink);
        }
        if (Files.exists(symlink, LinkOption.NOFOLLOW_LINKS)) {
            throw new IOException(symlink + " exists. Name another path.");
        }
        if (!Files.isWritable(requireNonNull(symlink.toAbsolutePath().getParent()))) {
            throw new IOException("The folder of " + symlink + " is missing or not writable.");
        }
        this.c = Native.load("c", C.class);
        this.symlink = symlink;
        this.master = c.open("/dev/ptmx", O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
        if (master < 0 || c.unlockpt(master) != 0) throw new IOException("The system has no pseudo-terminal to give.");
        String name;
        synchronized (Pty.class) {
            name = c.ptsname(master);
        }
        // Keep the slave side open. Otherwise the terminal would hang up whenever the host closes it.
        this.slave = c.open(name, O_RDWR | O_NOCTTY | O_CLOEXEC);
        byte[] termios = new byte[TERMIOS_BYTES];
        c.tcgetattr(slave, termios);
        c.cfmakeraw(termios);
        c.tcsetattr(slave, 0, termios);
        Files.createSymbolicLink(symlink, Path.of(name));
    }

    /**
     * Returns what the host has written, with one character for each byte. Empty if nothing came within the timeout.
     */
    public String read(int timeoutMs) {
        c.poll(new int[] {master, POLLIN}, new NativeLong(1), timeoutMs);
        byte[] buffer = new byte[4096];
        synchronized (this) {
            int count = closed
                    ? 0
                    : c.read(master, buffer, new NativeLong(buffer.length)).intValue();
            return new String(buffer, 0, Math.max(0, count), ISO_8859_1);
        }
    }

    /** As on a real serial line, unread bytes are lost once the buffer is full. */
    public synchronized void write(String text) {
        if (!closed) c.write(master, text.getBytes(ISO_8859_1), new NativeLong(text.length()));
    }

    /** Whether some written bytes are still unread by the host. */
    public synchronized boolean hasUnread() {
        return !closed && c.poll(new int[] {slave, POLLIN}, new NativeLong(1), 0) > 0;
    }

    public synchronized boolean isClosed() {
        return closed;
    }

    /** Removes the device, as if its USB cable were pulled out. */
    @Override
    public synchronized void close() throws IOException {
        if (closed) return;
        closed = true;
        Files.deleteIfExists(symlink);
        c.close(slave);
        c.close(master);
    }
}
