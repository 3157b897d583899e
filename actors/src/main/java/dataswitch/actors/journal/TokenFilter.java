package dataswitch.actors.journal;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A Bloom filter of a block's {@link Tokens}. All bits of one token are in one word of 8 bytes, so the database can
 * return just that word. The number of words is a power of two. One instance builds filter after filter.
 */
final class TokenFilter {
    private static final int MAX_WORDS = 2048;
    private static final int BITS_PER_TOKEN = 5;

    /** With 22 of a word's 64 bits set, about one block in a hundred is read in vain. */
    private static final int MAX_MEAN_BITS_SET = 22;

    private final long[] words = new long[MAX_WORDS];

    /** A token's word is this number, modulo the filter's number of words. */
    static int wordNumber(int token) {
        return token & (MAX_WORDS - 1);
    }

    static boolean mayHold(long word, int token) {
        return (word & bitsOf(token)) == bitsOf(token);
    }

    private static long bitsOf(int token) {
        long hash = token * 0xD6E8_FEB8_6659_FD93L;
        long bits = 0;
        for (int i = 1; i <= BITS_PER_TOKEN; i++) bits |= 1L << (hash >>> (Long.SIZE - 6 * i));
        return bits;
    }

    /** Tokens may repeat, so the filter starts large, and is folded in half for as long as it stays sparse. */
    byte[] build(int[] tokens, int count) {
        int size = Math.min(MAX_WORDS, Integer.highestOneBit(Math.max(1, count)));
        Arrays.fill(words, 0, size, 0);
        for (int i = 0; i < count; i++) words[tokens[i] & (size - 1)] |= bitsOf(tokens[i]);
        while (size > 1 && bitsSetIfFolded(size / 2) <= MAX_MEAN_BITS_SET * (size / 2)) {
            size /= 2;
            for (int i = 0; i < size; i++) words[i] |= words[i + size];
        }
        ByteBuffer filter = ByteBuffer.allocate(size * Long.BYTES);
        filter.asLongBuffer().put(words, 0, size);
        return filter.array();
    }

    private int bitsSetIfFolded(int half) {
        int bits = 0;
        for (int i = 0; i < half; i++) bits += Long.bitCount(words[i] | words[i + half]);
        return bits;
    }
}
