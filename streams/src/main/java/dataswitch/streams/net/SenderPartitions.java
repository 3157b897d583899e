package dataswitch.streams.net;

import dataswitch.protocol.IpAddress;
import io.netty.channel.unix.Buffer;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * Spreads the senders of a gateway over its sockets by their IP addresses. By itself SO_REUSEPORT also hashes the
 * source port, so a sender that changes its port would have its telegrams reordered.
 */
public final class SenderPartitions {
    private static final int MULTIPLIER = 0x9E37_79B1;
    private static final int SHIFT = 16;

    private static final int SOL_SOCKET = 1;
    private static final int SO_ATTACH_REUSEPORT_CBPF = 51;
    private static final int IP_HEADER = -0x10_0000;

    /** The opcodes of classic BPF. */
    private static final int LOAD_BYTE = 0x30;

    private static final int LOAD_WORD = 0x20;
    private static final int SHIFT_RIGHT = 0x74;
    private static final int MULTIPLY = 0x24;
    private static final int MODULO = 0x94;
    private static final int SKIP = 0x05;
    private static final int SKIP_UNLESS_EQUAL = 0x15;
    private static final int RETURN = 0x16;

    private record Instruction(int opcode, int operand, int skipIfFalse) {
        Instruction(int opcode, int operand) {
            this(opcode, operand, 0);
        }
    }

    private SenderPartitions() {}

    /** The partition that the kernel picks for this sender. */
    public static int of(IpAddress sender, int partitions) {
        return (((int) sender.low() * MULTIPLIER) >>> SHIFT) % partitions;
    }

    /** Has the kernel compute {@link #of} for the sockets that share this socket's address, in the order of binding. */
    public static void attach(Socket socket, int partitions) throws IOException {
        List<Instruction> program = List.of(
                new Instruction(LOAD_BYTE, IP_HEADER),
                new Instruction(SHIFT_RIGHT, 4),
                new Instruction(SKIP_UNLESS_EQUAL, 4, 2),
                new Instruction(LOAD_WORD, IP_HEADER + 12), // IPv4: the source address.
                new Instruction(SKIP, 1),
                new Instruction(LOAD_WORD, IP_HEADER + 20), // IPv6: the last word of the source address.
                new Instruction(MULTIPLY, MULTIPLIER),
                new Instruction(SHIFT_RIGHT, SHIFT),
                new Instruction(MODULO, partitions),
                new Instruction(RETURN, 0));
        // A struct sock_fprog, followed by the instructions that it points to.
        int headerBytes = 2 * Long.BYTES;
        ByteBuffer memory = ByteBuffer.allocateDirect(headerBytes + program.size() * Long.BYTES)
                .order(ByteOrder.nativeOrder());
        memory.putLong(program.size()).putLong(Buffer.memoryAddress(memory) + headerBytes);
        for (Instruction instruction : program) {
            memory.putShort((short) instruction.opcode)
                    .put((byte) 0)
                    .put((byte) instruction.skipIfFalse)
                    .putInt(instruction.operand);
        }
        socket.setRawOpt(
                SOL_SOCKET, SO_ATTACH_REUSEPORT_CBPF, memory.position(0).limit(headerBytes));
    }
}
