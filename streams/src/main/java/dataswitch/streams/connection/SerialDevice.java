package dataswitch.streams.connection;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import dataswitch.config.SerialSettings;
import dataswitch.streams.FailureListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A serial port, through jSerialComm. */
public final class SerialDevice implements TimedConnection.Device {
    private static final int READ_TIMEOUT_MS = 500;

    private final SerialPort port;

    private SerialDevice(SerialPort port) {
        this.port = port;
    }

    public static TimedConnection open(
            String name, SerialSettings settings, WakeSignal wakeSignal, FailureListener failures) throws IOException {
        Path device = settings.device().toAbsolutePath();
        // The library would try a missing path again under /dev, and might open another port.
        if (!Files.exists(device)) throw new IOException(device + " does not exist");
        try {
            SerialLibrary.load();
            // Look the port up on every open. The library follows a symlink only once, and a USB port may come back
            // under another name.
            SerialPort port = SerialPort.getCommPort(device.toRealPath().toString());
            port.setComPortParameters(settings.baud(), 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
            port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_TIMEOUT_MS, 0);
            port.setFlowControl(
                    switch (settings.flowControl()) {
                        case RTS_CTS -> SerialPort.FLOW_CONTROL_RTS_ENABLED | SerialPort.FLOW_CONTROL_CTS_ENABLED;
                        case XON_XOFF ->
                            SerialPort.FLOW_CONTROL_XONXOFF_IN_ENABLED | SerialPort.FLOW_CONTROL_XONXOFF_OUT_ENABLED;
                        case NONE -> SerialPort.FLOW_CONTROL_DISABLED;
                    });
            if (!port.openPort(0)) {
                throw new IOException("cannot open " + device + ": " + describeError(port.getLastErrorCode()));
            }
            return new TimedConnection(name, new SerialDevice(port), wakeSignal, failures);
        } catch (SerialPortInvalidPortException | LinkageError e) {
            throw new IOException("cannot open " + device + ": " + e.getMessage(), e);
        }
    }

    private static String describeError(int errno) {
        return switch (errno) {
            case 11, 16 -> "another program or link holds it";
            case 13 -> "permission denied; add this user to the device's group, usually dialout";
            case 21, 25 -> "it is not a serial port";
            default -> "system error " + errno;
        };
    }

    @Override
    public int read(byte[] buffer) throws IOException {
        int count = port.readBytes(buffer, buffer.length);
        if (count < 0) throw new IOException("the port is gone");
        return count;
    }

    /** A failed write returns a short count, although the library's manual says otherwise. */
    @Override
    public void write(byte[] bytes) throws IOException {
        for (int at = 0; at < bytes.length; ) {
            int count = port.writeBytes(bytes, bytes.length - at, at);
            if (count <= 0) throw new IOException("the port is gone");
            at += count;
        }
    }

    @Override
    public void close() {
        port.closePort();
    }
}
