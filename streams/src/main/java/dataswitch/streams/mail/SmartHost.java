package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.transport.mail.SmtpSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Texts;
import dataswitch.streams.carrier.CarrierSend;
import jakarta.activation.DataHandler;
import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.util.ByteArrayDataSource;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Properties;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.eclipse.angus.mail.smtp.SMTPMessage;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;

/** Sends mail through the smart host. Headers are built only from addresses, so a telegram cannot inject a header. */
final class SmartHost {
    static final String LOOP_MARK = "dataswitch";

    private final SmtpSettings settings;
    private final RemoteServerSettings remote;
    private final Session session;

    SmartHost(SmtpSettings settings, RemoteServerSettings remote) throws IOException {
        this.settings = settings;
        this.remote = remote;
        Properties options = new Properties();
        for (String wait : List.of("connectiontimeout", "timeout", "writetimeout")) {
            options.setProperty(
                    "mail.smtp." + wait,
                    String.valueOf(Math.min(settings.timeout().toMillis(), Integer.MAX_VALUE)));
        }
        options.setProperty("mail.smtp.localhost", settings.domain());
        options.setProperty("mail.from", "switch@" + settings.domain());
        options.setProperty("mail.smtp.quitwait", "false");
        options.setProperty("mail.smtp.auth", String.valueOf(settings.login().isPresent()));
        options.setProperty(
                "mail.smtp.ssl.enable", String.valueOf(remote.security() == RemoteServerSettings.Security.ON));
        options.setProperty(
                "mail.smtp.starttls.enable",
                String.valueOf(remote.security() == RemoteServerSettings.Security.STARTTLS));
        options.setProperty(
                "mail.smtp.starttls.required",
                String.valueOf(remote.security() == RemoteServerSettings.Security.STARTTLS));
        options.setProperty("mail.smtp.ssl.checkserveridentity", "true");
        // Otherwise a failed handshake would be retried with the JDK's default authorities.
        options.setProperty("mail.smtp.socketFactory.fallback", "false");
        if (remote.security() != RemoteServerSettings.Security.OFF) {
            options.put("mail.smtp.ssl.socketFactory", remote.tlsContext().getSocketFactory());
        }
        session = Session.getInstance(options);
    }

    void probe() throws IOException {
        close(connect());
    }

    void send(CarrierSend send) throws IOException {
        SmtpClient transport = connect();
        try {
            MimeMessage mail = compose(send);
            if (!send.clearToSend()) return;
            transport.sendMessage(mail, mail.getAllRecipients());
            send.takenWhole("");
        } catch (MessagingException e) {
            int code = replyCode(e);
            if (!transport.hasEndedMail()) send.setInDoubt(false);
            if (e.getCause() instanceof SmtpClient.ReplyLimitExceeded overLimit) throw overLimit;
            if (code < 400 && transport.hasEndedMail()) throw new IOException("the smart host broke off", e);
            if (isTemporary(code)) send.backOff();
            else send.failedPermanently(String.valueOf(code));
        } finally {
            close(transport);
        }
    }

    /** A code below 400 means that the connection broke. */
    private boolean isTemporary(int code) {
        return settings.errorClasses().isTemporary(code, code < 500);
    }

    /** Sends a received mail on to another mailbox, as an alias does (RFC 5321, 3.9.1). */
    MailVerdict forward(String envelopeSender, Mailbox to, Bytes mail) throws IOException {
        SMTPMessage unchanged = new SMTPMessage(session) {
            @Override
            public void writeTo(OutputStream out, String[] headersToLeaveOut) throws IOException {
                out.write(("X-Loop: " + LOOP_MARK + "\r\n").getBytes(UTF_8));
                out.write(mail.toArray());
            }
        };
        unchanged.setEnvelopeFrom(Mailbox.parse(envelopeSender) == null ? "<>" : envelopeSender);
        SmtpClient transport = connect();
        try {
            transport.sendMessage(unchanged, new InternetAddress[] {new InternetAddress(to.toString(), false)});
            return MailVerdict.ACCEPTED;
        } catch (MessagingException e) {
            return isTemporary(replyCode(e)) ? MailVerdict.TRY_LATER : MailVerdict.UNDELIVERABLE;
        } finally {
            close(transport);
        }
    }

    private SmtpClient connect() throws IOException {
        try {
            SmtpClient transport = new SmtpClient(session, settings.timeout(), System::nanoTime);
            transport.connect(
                    remote.host(),
                    remote.port(),
                    settings.login().map(SmtpSettings.Login::user).orElse(null),
                    settings.login().map(login -> login.password().reveal()).orElse(null));
            return transport;
        } catch (AuthenticationFailedException mayQuoteTheLogin) {
            String reply = String.valueOf(mayQuoteTheLogin.getMessage());
            throw new IOException("cannot use " + remote + ": "
                    + (reply.matches("(?s)[45]\\d\\d\\b.*")
                            ? "it refuses the login with " + reply.substring(0, 3)
                            : "it breaks off the login, or offers no known way to log in")
                    + "; check user, password and tls");
        } catch (MessagingException e) {
            String cause = String.valueOf(requireNonNullElse(e.getCause(), e).getMessage())
                    .strip();
            throw new IOException("cannot use " + remote + ": " + Texts.printable(Bytes.utf8(cause)), e);
        }
    }

    private MimeMessage compose(CarrierSend send) throws MessagingException {
        Address origin = send.reporter().origin();
        MimeMessage mail = new MimeMessage(session);
        mail.setFrom(new InternetAddress(LocalParts.of(origin) + "@" + settings.domain(), false));
        mail.setRecipient(
                MimeMessage.RecipientType.TO,
                new InternetAddress(send.reporter().destination().toString(), false));
        // Break up "=?", or mail programs would decode such a sender as an encoded word, into arbitrary text.
        mail.setSubject(("<" + origin + ">").replace("=?", "=_"));
        mail.setHeader("Auto-Submitted", "auto-generated");
        mail.setHeader("X-Auto-Response-Suppress", "All");
        mail.setHeader("X-Loop", LOOP_MARK);
        if (send.gateway().textCharset().isPresent()) {
            mail.setText(send.telegram().text(UTF_8), "UTF-8");
            // Encode the text, so that none of its lines, with any line ending, can be read as the end of the mail.
            mail.setHeader("Content-Transfer-Encoding", "quoted-printable");
        } else {
            mail.setDataHandler(
                    new DataHandler(new ByteArrayDataSource(send.telegram().toArray(), "application/octet-stream")));
            mail.setFileName("telegram.bin");
            mail.setHeader("Content-Transfer-Encoding", "base64");
        }
        mail.saveChanges();
        return mail;
    }

    /** Returns the server's SMTP reply code, or -1 if there is none. */
    private static int replyCode(MessagingException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SMTPAddressFailedException refusal) return refusal.getReturnCode();
            if (cause instanceof SMTPSendFailedException refusal) return refusal.getReturnCode();
        }
        return -1;
    }

    private static void close(Transport transport) {
        try {
            transport.close();
        } catch (MessagingException released) {
            // A close that fails has still released the socket.
        }
    }
}
