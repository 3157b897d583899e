package dataswitch.config;

import java.nio.file.Path;

/** A serial port, always with 8 data bits, no parity and 1 stop bit. */
public record SerialSettings(Path device, int baud, FlowControl flowControl) {
    /** How each end tells the other to stop sending. */
    public enum FlowControl {
        RTS_CTS,
        XON_XOFF,
        NONE
    }
}
