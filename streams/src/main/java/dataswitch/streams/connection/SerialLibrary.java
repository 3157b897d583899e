package dataswitch.streams.connection;

import com.fazecast.jSerialComm.SerialPort;
import com.sun.jna.Library;
import com.sun.jna.Platform;
import org.jspecify.annotations.Nullable;

/**
 * Loads jSerialComm and undoes its side effect. While it loads, its native code makes the whole process ignore several
 * signals. These include SIGHUP, which reloads a node, and SIGUSR2, which the JVM uses. The JDK cannot install a
 * handler for SIGHUP once the signal is ignored.
 */
final class SerialLibrary {
    private static final int LAST_STANDARD_SIGNAL = 31;
    /** Larger than {@code struct sigaction} on any system. The content is only saved and restored. */
    private static final int ACTION_BYTES = 512;

    private static boolean loaded;

    /** The C library. */
    interface C extends Library {
        int sigaction(int signal, byte @Nullable [] wanted, byte @Nullable [] previous);
    }

    private SerialLibrary() {}

    static synchronized void load() {
        if (loaded || Platform.isWindows()) return;
        C c = com.sun.jna.Native.load("c", C.class);
        byte[][] actions = new byte[LAST_STANDARD_SIGNAL + 1][ACTION_BYTES];
        for (int signal = 1; signal < actions.length; signal++) c.sigaction(signal, null, actions[signal]);
        try {
            SerialPort.getVersion();
        } finally {
            for (int signal = 1; signal < actions.length; signal++) c.sigaction(signal, actions[signal], null);
        }
        loaded = true;
    }
}
