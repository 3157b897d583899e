package dataswitch.config.transport.carrier;

import dataswitch.config.LinkSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/**
 * A carrier's server. Its host name is resolved again for each connection.
 *
 * @param authority a PEM file with the certificates to trust instead of the JDK's default authorities
 */
public record RemoteServerSettings(String host, int port, Security security, Optional<Path> authority) {
    /** The values of {@code tls}. */
    public enum Security {
        OFF,
        ON,
        STARTTLS
    }

    /** Returns the settings for a connection without TLS. */
    public LinkSettings.Server server() {
        return new LinkSettings.Server(host, port);
    }

    public static RemoteServerSettings plain(Endpoint endpoint) {
        return new RemoteServerSettings(endpoint.host().toString(), endpoint.port(), Security.OFF, Optional.empty());
    }

    /** Whether a host, as it is written in the settings, is this machine. No name is looked up. */
    public static boolean isLoopback(String host) {
        Subscriber address = Service.TCP.subscriber(Bytes.utf8(host.replaceAll("[\\[\\]]", "")));
        return host.equalsIgnoreCase("localhost") || (address instanceof IpAddress ip && ip.isLoopback());
    }

    public SSLContext tlsContext() throws IOException {
        return tlsContext(authority);
    }

    /** Returns a context for a client that trusts the certificates in this PEM file, or else the JDK's authorities. */
    public static SSLContext tlsContext(Optional<Path> authority) throws IOException {
        try {
            if (authority.isEmpty()) return SSLContext.getDefault();

            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trustOnly(authority.get()).getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Trusts the certificates in this PEM file, and no others. */
    public static TrustManagerFactory trustOnly(Path authority) throws IOException {
        try (InputStream pem = Files.newInputStream(authority)) {
            KeyStore trusted = KeyStore.getInstance("PKCS12");
            trusted.load(null, null);
            for (java.security.cert.Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
                trusted.setCertificateEntry("authority" + trusted.size(), certificate);
            }
            if (trusted.size() == 0) throw new IOException("there is no certificate");
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(trusted);
            return trust;
        } catch (GeneralSecurityException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
