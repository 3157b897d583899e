package dataswitch.loadtest.replay.source;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.recording.RecordingCodec;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** An open file and its next item. */
final class FileCursor implements Closeable {
    private final Path file;
    private final FileInput input;
    private final Consumer<ReadError> errors;
    private @Nullable FileFormat format;
    private @Nullable FileItem head;

    private FileCursor(Path file, FileInput input, Consumer<ReadError> errors) {
        this.file = file;
        this.input = input;
        this.errors = errors;
    }

    /** Throws {@link IOException} if the file cannot be read or has an unknown format. */
    static FileCursor open(Path file, long size, Consumer<ReadError> errors) throws IOException {
        FileCursor cursor = new FileCursor(file, new FileInput(file, size), errors);
        try {
            cursor.advance();
            return cursor;
        } catch (IOException e) {
            cursor.close();
            throw e;
        }
    }

    /** Returns the next item, or null where the file ends, is truncated or is damaged. */
    @Nullable
    FileItem head() {
        return head;
    }

    void advance() throws IOException {
        head = null;
        long start = input.position();
        try {
            if (format == null) format = recognize();
            while (head == null) {
                start = input.position();
                if (input.isAtEnd()) return;
                head = format.read(input);
            }
        } catch (EOFException e) {
            errors.accept(new ReadError(file + " is cut off after byte " + start + ", and plays up to there.", false));
        } catch (FileInput.DamagedException | ZipException e) {
            errors.accept(new ReadError(
                    file + " is damaged after byte " + start + " (" + e.getMessage() + "), and plays up to there.",
                    true));
        }
    }

    private FileFormat recognize() throws IOException {
        input.unpackIfGzipped();
        Bytes start = input.peek(RecordingCodec.MAGIC.size());
        if (start.equals(RecordingCodec.MAGIC.slice(0, start.size()))) return new RecordingFormat(input);
        int magic = start.size() < 4 ? 0 : start.number(0, 4);
        if (magic == PcapngFormat.SECTION) return new PcapngFormat();
        if (PcapFormat.startsWith(magic)) return new PcapFormat(input);
        throw new IOException("it is not a recording, a pcap or a pcapng file");
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
