package dataswitch.streams.mail;

import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.URLName;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.eclipse.angus.mail.util.LineInputStream;

/**
 * The library's SMTP client, with three changes.
 *
 * <p>It sends no RSET after a refusal. If the server has hung up, as it does after 421, the library would report the
 * failed RSET instead of the refusal.
 *
 * <p>It limits the length and the duration of a reply. The library would read for as long as bytes keep coming.
 *
 * <p>It tells whether a mail that failed may have been accepted all the same.
 */
final class SmtpClient extends SMTPTransport {
    /** RFC 5321 allows 512 bytes in a line, and the longest usual reply has a dozen lines. */
    private static final int MAX_REPLY_BYTES = 64 << 10;

    // The library has no hook between its socket, which it may wrap in TLS at any time, and its line reader.
    private static final VarHandle INPUT = field("serverInput", BufferedInputStream.class);
    private static final VarHandle LINES = field("lineInputStream", LineInputStream.class);

    /** A reply is too long, or took too long. The message quotes none of the reply. */
    static final class ReplyLimitExceeded extends IOException {
        private static final long serialVersionUID = 1;

        ReplyLimitExceeded(String message) {
            super(message);
        }
    }

    private final Duration timeout;
    private final LongSupplier clockNs;
    private boolean hasEndedMail;

    SmtpClient(Session session, Duration timeout, LongSupplier clockNs) {
        super(session, new URLName("smtp", null, -1, null, null, null));
        this.timeout = timeout;
        this.clockNs = clockNs;
    }

    private static VarHandle field(String name, Class<?> type) {
        try {
            return MethodHandles.privateLookupIn(SMTPTransport.class, MethodHandles.lookup())
                    .findVarHandle(SMTPTransport.class, name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this release of Angus Mail has no " + name, e);
        }
    }

    @Override
    public synchronized void issueCommand(String command, int expected) throws MessagingException {
        // Each mail has a connection of its own, so there is nothing to reset.
        if (!command.equals("RSET")) super.issueCommand(command, expected);
    }

    @Override
    protected void finishData() throws IOException, MessagingException {
        hasEndedMail = true;
        super.finishData();
    }

    /** A server discards a mail whose connection breaks before the final dot. */
    boolean hasEndedMail() {
        return hasEndedMail;
    }

    @Override
    protected int readServerResponse() throws MessagingException {
        LINES.set(this, new LineInputStream(new BoundedReply((InputStream) INPUT.get(this))));
        return super.readServerResponse();
    }

    /** The bytes of one reply. */
    private final class BoundedReply extends FilterInputStream {
        private final long startedNs = clockNs.getAsLong();
        private int count;

        BoundedReply(InputStream in) {
            super(in);
        }

        @Override
        public int read() throws IOException {
            checkLimits(1);
            return super.read();
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int read = super.read(into, offset, length);
            checkLimits(Math.max(0, read));
            return read;
        }

        private void checkLimits(int bytes) throws ReplyLimitExceeded {
            count += bytes;
            if (count > MAX_REPLY_BYTES) throw new ReplyLimitExceeded("an answer of the smart host is over 64 KiB");
            if (clockNs.getAsLong() - startedNs > timeout.toNanos()) {
                throw new ReplyLimitExceeded("an answer of the smart host did not end within timeout");
            }
        }
    }
}
