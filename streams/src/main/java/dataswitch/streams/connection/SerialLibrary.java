package dataswitch.streams.connection;

import com.fazecast.jSerialComm.SerialPort;
import com.sun.jna.Library;
import com.sun.jna.Platform;
import org.jspecify.annotations.Nullable;

/**
 * Loads jSerialComm without its side effect. On loading, its native code has the whole process ignore several signals,
 * among them SIGHUP, which reloads a node, and SIGUSR2, which the JVM uses. The JDK cannot handle an ignored SIGHUP
 * again.
 */
final class SerialLibrary {
    private static final int LAST_STANDARD_SIGNAL = 31;
    /** More than any system's {@code struct sigaction}, whose content is only saved and put back. */
    private static final int ACTION_BYTES = 512;

    private static boolean loaded;

    /** The call of the C library. */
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
