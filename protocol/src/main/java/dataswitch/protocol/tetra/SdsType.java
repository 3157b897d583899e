package dataswitch.protocol.tetra;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The kinds of short data. Only type 4 has a protocol identifier (PI); the others are a fixed number of bytes. */
public enum SdsType {
    TYPE_1(9, 2),
    TYPE_2(10, 4),
    TYPE_3(11, 8),
    TYPE_4(12, 0),
    STATUS(13, 2);

    private final int aiService;
    private final int fixedBytes;

    SdsType(int aiService, int fixedBytes) {
        this.aiService = aiService;
        this.fixedBytes = fixedBytes;
    }

    public static @Nullable SdsType ofAiService(int number) {
        return Arrays.stream(values())
                .filter(type -> type.aiService == number)
                .findAny()
                .orElse(null);
    }

    /** Returns this type's number in {@code +CTSDS} and {@code +CTSDSR}. */
    public int aiService() {
        return aiService;
    }

    public int fixedBytes() {
        return fixedBytes;
    }
}
