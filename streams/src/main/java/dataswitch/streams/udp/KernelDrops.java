package dataswitch.streams.udp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Counts the datagrams that Linux dropped because a socket's receive buffer was full. Other systems give no count. */
public final class KernelDrops {
    /** {@code sl local_address ... drops}, with the address in hex. */
    private static final Pattern ROW = Pattern.compile("\\s*\\d+: (\\p{XDigit}+):(\\p{XDigit}{4}) .* (\\d+)\\s*");

    private KernelDrops() {}

    /** Blocks while it reads {@code /proc}. Each count starts when its socket is opened. */
    public static Map<Endpoint, Long> bySocket() {
        Map<Endpoint, Long> drops = new HashMap<>();
        for (String table : List.of("/proc/net/udp", "/proc/net/udp6")) {
            for (String line : linesOf(Path.of(table))) {
                Matcher row = ROW.matcher(line);
                if (!row.matches()) continue;
                Endpoint socket = new Endpoint(address(row.group(1)), HexFormat.fromHexDigits(row.group(2)));
                drops.merge(socket, Long.parseLong(row.group(3)), Long::sum);
            }
        }
        return drops;
    }

    private static List<String> linesOf(Path table) {
        try {
            return Files.readAllLines(table, US_ASCII);
        } catch (IOException e) {
            return List.of();
        }
    }

    /** The kernel prints each 32-bit word of the address as a number in the machine's own byte order. */
    private static IpAddress address(String hex) {
        ByteBuffer bytes = ByteBuffer.allocate(hex.length() / 2).order(ByteOrder.nativeOrder());
        for (int i = 0; i < hex.length(); i += 8) bytes.putInt(HexFormat.fromHexDigits(hex, i, i + 8));
        bytes.flip().order(ByteOrder.BIG_ENDIAN);
        return bytes.remaining() == 4 ? IpAddress.v4(bytes.getInt()) : new IpAddress(bytes.getLong(), bytes.getLong());
    }
}
