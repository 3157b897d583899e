package dataswitch.streams.mail;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.transport.carrier.CarrierListenerSettings;
import dataswitch.config.transport.mail.SmtpSettings;
import dataswitch.config.value.Secret;
import dataswitch.config.value.ServerTls;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Mailbox;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.connection.Connections;
import dataswitch.streams.link.LinkObserver;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.subethamail.smtp.MessageContext;
import org.subethamail.smtp.MessageHandler;
import org.subethamail.smtp.RejectException;
import org.subethamail.smtp.auth.EasyAuthenticationHandlerFactory;
import org.subethamail.smtp.auth.LoginFailedException;
import org.subethamail.smtp.server.SMTPServer;
import org.subethamail.smtp.server.SessionHandler;

/** Accepts mail from the allowed servers, for the link's domain only. */
final class SmtpListener implements SessionHandler, AutoCloseable {
    private static final int MAX_RECIPIENTS = 100;
    /** The memory for all mails that the link is receiving at one time. */
    private static final long BUDGET_BYTES = 16 << 20;

    private final SmtpSettings settings;
    private final CarrierListenerSettings listener;
    private final MailInbox inbox;
    private final ReadBudget budget;
    private final Map<org.subethamail.smtp.server.Session, Long> deadlinesNs = new ConcurrentHashMap<>();
    /** The plain sockets, without TLS. Closing a TLS socket would block on a write that the peer may never read. */
    private final Map<org.subethamail.smtp.server.Session, Socket> sockets = new ConcurrentHashMap<>();

    private final SMTPServer server;
    private final ServerTls.@Nullable Loaded key;

    SmtpListener(SmtpSettings settings, CarrierListenerSettings listener, MailInbox inbox) throws IOException {
        this.settings = settings;
        this.listener = listener;
        this.inbox = inbox;
        // The budget lets a mail hold no more than remains free, so the largest mail needs twice its size.
        this.budget = new ReadBudget(() -> Math.max(BUDGET_BYTES, 2L * settings.maxMailBytes()));
        SMTPServer.Builder builder = SMTPServer.port(listener.listen().port())
                .hostName(settings.domain())
                .softwareName("dataswitch")
                .insertReceivedHeaders(false)
                // Devices write odd envelope senders. The From header decides who has sent a mail.
                .fromAddressValidator(address -> true)
                .maxConnections(listener.maxConnections())
                .maxRecipients(MAX_RECIPIENTS)
                .connectionTimeoutMs((int) Math.min(listener.timeout().toMillis(), Integer.MAX_VALUE))
                .executorService(Executors.newCachedThreadPool(
                        new DefaultThreadFactory("dataswitch-listen-" + settings.name(), true)))
                .sessionHandler(this)
                .messageHandlerFactory(MailTransaction::new);
        key = settings.startTls().isPresent() ? settings.startTls().get().load() : null;
        if (key != null) {
            // If the link has both TLS and users, require TLS, so that no password is sent in the clear.
            builder.enableTLS().requireTLS(!settings.users().isEmpty()).startTlsSocketFactory(key.context(), false);
        }
        if (!settings.users().isEmpty()) {
            builder.requireAuth().authenticationHandlerFactory(new EasyAuthenticationHandlerFactory(this::login));
        }
        server = builder.bindAddress(listener.listen().host().toInetAddress()).build();
        server.getCommandHandler().addCommand(new ChunkCommand());
        try {
            server.start();
        } catch (RuntimeException e) {
            throw new IOException(
                    "cannot listen on " + listener.listen() + ": "
                            + requireNonNullElse(e.getCause(), e).getMessage(),
                    e);
        }
    }

    Optional<Instant> certificateExpiry() {
        return Optional.ofNullable(key).map(ServerTls.Loaded::expiry);
    }

    private void login(String user, String password, MessageContext context) throws LoginFailedException {
        Secret known = settings.users().get(user);
        if (known == null || !known.matches(password)) throw new LoginFailedException();
    }

    @Override
    public SessionAcceptance accept(org.subethamail.smtp.server.Session session) {
        InetAddress peer = session.getSocket().getInetAddress();
        if (!listener.allows(peer)) {
            observer().dropped(DropReason.UNKNOWN_SOURCE, IpAddress.of(peer));
            return SessionAcceptance.failure(554, "This address may not send here");
        }
        sockets.put(session, session.getSocket());
        restartDeadline(session);
        return SessionAcceptance.success();
    }

    private void restartDeadline(org.subethamail.smtp.server.Session session) {
        deadlinesNs.put(session, System.nanoTime() + listener.timeout().toNanos());
    }

    @Override
    public void onSessionEnd(org.subethamail.smtp.server.Session session) {
        deadlinesNs.remove(session);
        sockets.remove(session);
    }

    /**
     * Closes connections whose mail is overdue. The library's timeout is per read, so a peer could send slowly for
     * ever.
     */
    void closeOverdue() {
        deadlinesNs.forEach((session, deadlineNs) -> {
            Socket socket = sockets.get(session);
            if (socket != null && System.nanoTime() - deadlineNs > 0) Connections.close(socket);
        });
    }

    private LinkObserver observer() {
        return inbox.gateways().context().observer();
    }

    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        // Close the sockets first, or the library could wait for ever for a reply that is being written.
        sockets.values().forEach(Connections::close);
        server.stop();
        if (interrupted) Thread.currentThread().interrupt();
    }

    private final class MailTransaction implements MessageHandler {
        private final org.subethamail.smtp.server.Session session;
        private final List<Mailbox> recipients = new ArrayList<>();
        private String sender = "";
        private int heldBytes;

        MailTransaction(MessageContext context) {
            this.session = (org.subethamail.smtp.server.Session) context;
        }

        @Override
        public void from(String address) {
            sender = address;
        }

        @Override
        public void recipient(String address) throws RejectException {
            Mailbox mailbox = Recipients.parse(address, settings.domain());
            if (mailbox == null) throw refusal(DropReason.FORBIDDEN, 550, "This server does not relay");
            // A mail gets one answer, so it cannot be both forwarded and routed. The sender then sends it twice.
            if (!recipients.isEmpty() && inbox.forwards(mailbox) != inbox.forwards(recipients.get(0))) {
                throw new RejectException(452, "Send the postmaster a mail of its own");
            }
            recipients.add(mailbox);
        }

        @Override
        public @Nullable String data(InputStream data) throws RejectException, IOException {
            // The library resets only after an accepted mail. After a refusal, it would refuse the next mail with 503.
            session.resetMailTransaction();
            try {
                route(read(data));
                return null;
            } catch (RejectException refusal) {
                release();
                data.transferTo(OutputStream.nullOutputStream());
                throw refusal;
            } catch (RuntimeException fault) {
                observer().failures().onFailure(fault);
                throw refusal(DropReason.INTERNAL_ERROR, 451, "Try again later");
            } finally {
                release();
            }
        }

        private byte[] read(InputStream data) throws RejectException, IOException {
            ByteArrayOutputStream mail = new ByteArrayOutputStream();
            byte[] piece = new byte[8192];
            try {
                for (int count = data.read(piece); count >= 0; count = data.read(piece)) {
                    // The limit is not announced as SIZE, because the library would then refuse such mail uncounted.
                    if (heldBytes + count > settings.maxMailBytes()) {
                        throw refusal(DropReason.TOO_LONG, 552, "The mail is too large");
                    }
                    if (!budget.tryTake(count, heldBytes)) {
                        throw refusal(DropReason.QUEUE_FULL, 452, "Too much mail at once, try again later");
                    }
                    heldBytes += count;
                    mail.write(piece, 0, count);
                }
            } catch (IOException e) {
                observer().dropped(DropReason.INCOMPLETE, Mailbox.parse(sender));
                throw e;
            }
            return mail.toByteArray();
        }

        private RejectException refusal(DropReason reason, int code, String reply) {
            observer().dropped(reason, Mailbox.parse(sender));
            return new RejectException(code, reply);
        }

        private void release() {
            budget.release(heldBytes);
            heldBytes = 0;
        }

        private void route(byte[] bytes) throws RejectException {
            // Stop the deadline while routing, or a mail could be routed but never acknowledged.
            deadlinesNs.remove(session);
            MailVerdict verdict = inbox.accept(sender, recipients, Bytes.wrap(bytes));
            restartDeadline(session);
            if (verdict != MailVerdict.ACCEPTED) throw new RejectException(verdict.code(), verdict.text());
        }

        @Override
        public void done() {}
    }
}
