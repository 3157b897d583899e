package dataswitch.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable sequence of bytes. Slices share their array, and {@link #toString} never shows the content. */
public final class Bytes {
    public static final Bytes EMPTY = new Bytes(new byte[0], 0, 0);

    private final byte[] array;
    private final int offset;
    private final int size;

    private Bytes(byte[] array, int offset, int size) {
        this.array = array;
        this.offset = offset;
        this.size = size;
    }

    /** Takes the array without copying it; the caller must not change it afterwards. */
    public static Bytes wrap(byte[] array) {
        return new Bytes(array, 0, array.length);
    }

    /** Returns one byte for each value, made of the value's low eight bits. */
    public static Bytes of(int... values) {
        byte[] bytes = new byte[values.length];
        for (int i = 0; i < bytes.length; i++) bytes[i] = (byte) values[i];
        return wrap(bytes);
    }

    /** Returns the low {@code width} bytes of a number, with the most significant byte first. */
    public static Bytes bigEndian(long value, int width) {
        return wrap(ByteBuffer.allocate(Long.BYTES).putLong(value).array()).drop(Long.BYTES - width);
    }

    public static Bytes utf8(String text) {
        return wrap(text.getBytes(UTF_8));
    }

    /**
     * Reads pairs of hex digits in either case, with or without white space between them.
     *
     * @throws IllegalArgumentException if the text is anything else
     */
    public static Bytes hex(String digits) {
        return wrap(HexFormat.of().parseHex(digits.replaceAll("\\s", "")));
    }

    public int size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    /** Returns the byte at {@code index}, as a number from 0 to 255. */
    public int at(int index) {
        return array[offset + Objects.checkIndex(index, size)] & 0xFF;
    }

    /** Returns the big-endian number in the {@code width} bytes from {@code index} on. {@code width} is at most 4. */
    public int number(int index, int width) {
        int value = 0;
        for (int i = 0; i < width; i++) value = value << 8 | at(index + i);
        return value;
    }

    public Bytes slice(int from, int to) {
        Objects.checkFromToIndex(from, to, size);
        return new Bytes(array, offset + from, to - from);
    }

    public Bytes drop(int count) {
        return slice(count, size);
    }

    public Bytes concat(Bytes tail) {
        byte[] joined = new byte[size + tail.size];
        System.arraycopy(array, offset, joined, 0, size);
        System.arraycopy(tail.array, tail.offset, joined, size, tail.size);
        return wrap(joined);
    }

    public void copyTo(ByteBuffer target) {
        target.put(array, offset, size);
    }

    public byte[] toArray() {
        return Arrays.copyOfRange(array, offset, offset + size);
    }

    /** Decodes the bytes as text. Bytes that are not valid in the charset become U+FFFD. */
    public String text(Charset charset) {
        return new String(array, offset, size, charset);
    }

    public Bytes sha256() {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(array, offset, size);
            return wrap(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    public String toHex() {
        return HexFormat.of().withUpperCase().formatHex(array, offset, offset + size);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes that
                && Arrays.equals(array, offset, offset + size, that.array, that.offset, that.offset + that.size);
    }

    @Override
    public int hashCode() {
        return ByteBuffer.wrap(array, offset, size).hashCode();
    }

    @Override
    public String toString() {
        return size + " bytes";
    }
}
