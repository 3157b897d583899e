package dataswitch.loadtest.replay.source;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads one kind of file. */
interface FileFormat {
    /** Reads the next record. Null if that holds no traffic. */
    @Nullable
    FileItem read(FileInput input) throws IOException;
}
