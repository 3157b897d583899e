package dataswitch.streams.mail;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.subethamail.smtp.DropConnectionException;
import org.subethamail.smtp.RejectException;
import org.subethamail.smtp.internal.command.BdatCommand;
import org.subethamail.smtp.internal.server.BaseCommand;
import org.subethamail.smtp.server.Session;

/**
 * The BDAT command (RFC 3030), which the SMTP library always announces. The library's own version treats a closed
 * connection as the end of the mail, so half a mail would be routed.
 */
final class ChunkCommand extends BaseCommand {
    ChunkCommand() {
        super("BDAT", "Sends the mail in chunks.");
    }

    @Override
    public void execute(String line, Session session) throws IOException, DropConnectionException {
        BdatCommand.Bdat first = BdatCommand.parse(line);
        if (first.errorMessage != null) {
            session.sendResponse(first.errorMessage);
        } else if (session.getRecipientCount() == 0) {
            // The client sends the chunk without waiting for a reply. Skip it, so that it is not read as commands.
            session.getRawInput().skipNBytes(first.size);
            session.sendResponse("503 Error: need RCPT command");
        } else {
            try {
                session.getMessageHandler().data(new Chunks(session, first));
                session.sendResponse("250 Ok");
            } catch (RejectException refusal) {
                session.sendResponse(refusal.getErrorResponse());
            }
        }
    }

    /** The bytes of the mail. The stream ends normally only after the whole last chunk. */
    private static final class Chunks extends InputStream {
        private final Session session;
        private long left;
        private boolean last;

        Chunks(Session session, BdatCommand.Bdat first) {
            this.session = session;
            this.left = first.size;
            this.last = first.isLast;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            if (length == 0) return 0;
            while (left == 0 && !last) nextChunk();
            if (left == 0) return -1;
            int count = session.getRawInput().read(buffer, offset, (int) Math.min(length, left));
            if (count < 0) throw new EOFException("the connection ended inside a chunk");
            left -= count;
            return count;
        }

        private void nextChunk() throws IOException {
            session.sendResponse("250 Ok");
            String line = String.valueOf(session.getReader().readLine());
            BdatCommand.Bdat next = line.regionMatches(true, 0, "BDAT ", 0, 5) ? BdatCommand.parse(line) : null;
            if (next == null || next.errorMessage != null) throw new EOFException("the last chunk did not come");
            left = next.size;
            last = next.isLast;
        }
    }
}
