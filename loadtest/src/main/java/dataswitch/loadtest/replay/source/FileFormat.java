package dataswitch.loadtest.replay.source;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads one file format. */
interface FileFormat {
    /** Reads the next record. Returns null if the record holds no traffic. */
    @Nullable
    FileItem read(FileInput input) throws IOException;
}
