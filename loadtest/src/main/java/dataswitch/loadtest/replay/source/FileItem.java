package dataswitch.loadtest.replay.source;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.recording.Recorded;

/** One entry of a recording, or one frame of a capture. */
sealed interface FileItem {
    long epochNs();

    /** From a recording. */
    record Entry(Recorded recorded) implements FileItem {
        @Override
        public long epochNs() {
            return recorded.epochNs();
        }
    }

    /** From a capture. The link type is a LINKTYPE number of libpcap. */
    record Frame(long epochNs, int linkType, Bytes bytes) implements FileItem {}
}
