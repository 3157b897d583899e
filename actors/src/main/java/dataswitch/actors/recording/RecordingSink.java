package dataswitch.actors.recording;

import dataswitch.config.RecordingSettings;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Where the recorder's thread writes. It may block for as long as a disk does. */
interface RecordingSink {
    /** How many bytes of entries fit before the next file must be started. */
    long room(RecordingSettings settings);

    /** Writes all of these entries, or none. If they exceed {@link #room}, they go to a new file. */
    void append(RecordingSettings settings, ByteBuffer entries) throws IOException;
}
