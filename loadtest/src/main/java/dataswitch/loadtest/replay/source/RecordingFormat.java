package dataswitch.loadtest.replay.source;

import dataswitch.protocol.recording.RecordingCodec;
import java.io.IOException;

/** Reads the switch's own recordings. */
final class RecordingFormat implements FileFormat {
    RecordingFormat(FileInput input) throws IOException {
        int version = input.bytes(RecordingCodec.FILE_HEADER.size()).number(RecordingCodec.MAGIC.size(), 2);
        if (version != RecordingCodec.VERSION) {
            throw new IOException("it is a recording of version " + version + ", which needs a later dataswitch");
        }
    }

    @Override
    public FileItem read(FileInput input) throws IOException {
        int length = RecordingCodec.restLength(input.bytes(RecordingCodec.PREFIX_BYTES))
                .orElseThrow(() -> new FileInput.DamagedException("an entry's length fails its check"));
        return new FileItem.Entry(RecordingCodec.decode(input.bytes(length))
                .orElseThrow(() -> new FileInput.DamagedException("an entry fails its check")));
    }
}
