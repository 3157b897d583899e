package dataswitch.loadtest.replay.source;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The files to play, sorted by the time of their first items. Their sizes are fixed when the list is made. */
public final class Playlist {
    record PlayableFile(Path file, long size, long firstNs) {}

    private final List<PlayableFile> playables = new ArrayList<>();
    private final Set<Path> seen = new HashSet<>();

    /**
     * A folder stands for the files in it. Such a file that cannot be played is skipped and reported to {@code errors}.
     *
     * @throws IOException with a message for the user, if a file that is named directly cannot be played
     */
    public Playlist(List<Path> paths, Consumer<ReadError> errors) throws IOException {
        for (Path path : paths) {
            try {
                if (Files.isDirectory(path)) addFolder(path, errors);
                else add(path, errors);
            } catch (IOException e) {
                throw new IOException("Cannot play " + path + ": " + cause(e) + ".", e);
            }
        }
        playables.sort(Comparator.comparingLong(PlayableFile::firstNs));
    }

    private void addFolder(Path folder, Consumer<ReadError> errors) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                try {
                    add(file, errors);
                } catch (IOException e) {
                    errors.accept(skipped(file, e));
                }
            }
        }
    }

    private void add(Path file, Consumer<ReadError> errors) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        if (!attributes.isRegularFile()) throw new IOException("it is read twice, so it must be a plain file");
        if (!seen.add(file.toRealPath())) return;
        try (FileCursor cursor = FileCursor.open(file, attributes.size(), errors)) {
            FileItem first = cursor.head();
            if (first != null) playables.add(new PlayableFile(file, attributes.size(), first.epochNs()));
        }
    }

    static ReadError skipped(Path file, IOException e) {
        return new ReadError(file + " is passed over: " + cause(e) + ".", false);
    }

    private static String cause(IOException e) {
        if (e instanceof NoSuchFileException) return "there is no such file";
        return e instanceof AccessDeniedException ? "this user may not read it" : String.valueOf(e.getMessage());
    }

    List<PlayableFile> playables() {
        return playables;
    }
}
