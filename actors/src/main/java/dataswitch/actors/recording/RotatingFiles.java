package dataswitch.actors.recording;

import dataswitch.config.RecordingSettings;
import dataswitch.protocol.recording.RecordingCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A node's numbered recording files in a folder. No file is held open between writes, so an operator may move or delete
 * any file, or the folder, at any time.
 */
final class RotatingFiles implements RecordingSink {
    private static final int HEADER_BYTES = RecordingCodec.FILE_HEADER.size();

    private @Nullable Path current;
    private long size;

    @Override
    public long room(RecordingSettings settings) {
        return settings.fileBytes() - (current == null ? HEADER_BYTES : size);
    }

    @Override
    public void append(RecordingSettings settings, ByteBuffer entries) throws IOException {
        Path file = current;
        if (file == null || entries.remaining() > room(settings) || !isUntouched(file, settings)) {
            start(settings, entries);
            return;
        }
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
            try {
                size += write(channel.position(size), entries);
            } catch (IOException e) {
                channel.truncate(size);
                throw e;
            }
        }
    }

    private boolean isUntouched(Path file, RecordingSettings settings) {
        return file.equals(path(settings, number(file, settings)))
                && file.toFile().length() == size;
    }

    /**
     * Starts the next file. If that file cannot be written, it is deleted. Otherwise a full disk would replace the good
     * files with empty files.
     */
    private void start(RecordingSettings settings, ByteBuffer entries) throws IOException {
        current = null;
        Path folder = settings.folder();
        if (!Files.isDirectory(folder)) Files.createDirectories(folder, ownerOnly(folder, "rwx------"));
        List<Long> numbers = numbers(settings);
        for (int i = 0; i <= numbers.size() - settings.maxFiles(); i++) {
            Files.deleteIfExists(path(settings, numbers.get(i)));
        }
        Path file = path(settings, numbers.isEmpty() ? 1 : numbers.get(numbers.size() - 1) + 1);
        Set<StandardOpenOption> options = Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        FileChannel channel = FileChannel.open(file, options, ownerOnly(file, "rw-------"));
        try (channel) {
            size = write(channel, ByteBuffer.wrap(RecordingCodec.FILE_HEADER.toArray())) + write(channel, entries);
        } catch (IOException e) {
            Files.deleteIfExists(file);
            throw e;
        }
        current = file;
    }

    private static long write(FileChannel channel, ByteBuffer bytes) throws IOException {
        long count = bytes.remaining();
        while (bytes.hasRemaining()) channel.write(bytes);
        return count;
    }

    private static List<Long> numbers(RecordingSettings settings) throws IOException {
        try (Stream<Path> files = Files.list(settings.folder())) {
            return files.map(file -> number(file, settings))
                    .filter(number -> number > 0)
                    .sorted()
                    .toList();
        }
    }

    /** Returns 0 for a file that is not this node's. */
    private static long number(Path file, RecordingSettings settings) {
        String name = String.valueOf(file.getFileName());
        int from = settings.name().length() + 1;
        int to = name.length() - RecordingCodec.FILE_SUFFIX.length();
        if (to <= from || !name.substring(from, to).matches("\\d{6,18}")) return 0;
        long number = Long.parseLong(name.substring(from, to));
        return path(settings, number).endsWith(name) ? number : 0;
    }

    private static Path path(RecordingSettings settings, long number) {
        return settings.folder()
                .resolve(String.format(Locale.ROOT, "%s.%06d%s", settings.name(), number, RecordingCodec.FILE_SUFFIX));
    }

    private static FileAttribute<?>[] ownerOnly(Path path, String permissions) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                }
                : new FileAttribute<?>[0];
    }
}
