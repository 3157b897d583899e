package dataswitch.config.value;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A PKCS#12 file with a server's key and certificate. */
public record ServerTls(Path keyStore, Secret password) {
    /** The file's content at one moment. {@code expiry} is when the first certificate in its keys' chains ends. */
    public record Loaded(SSLContext context, Instant expiry) {}

    public Loaded load() throws IOException {
        char[] secret = password.reveal().toCharArray();
        try {
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            KeyStore store = KeyStore.getInstance(keyStore.toFile(), secret);
            keys.init(store, secret);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), null, null);
            return new Loaded(context, expiryOf(store));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private Instant expiryOf(KeyStore store) throws KeyStoreException {
        List<Certificate> served = new ArrayList<>();
        for (String alias : Collections.list(store.aliases())) {
            Certificate[] chain = store.getCertificateChain(alias);
            if (chain != null) Collections.addAll(served, chain);
        }
        return served.stream()
                .map(certificate ->
                        ((X509Certificate) certificate).getNotAfter().toInstant())
                .min(Comparator.naturalOrder())
                .orElseThrow(() -> new KeyStoreException(keyStore + " holds no private key"));
    }

    /** Returns a context for a client that trusts this server's certificate and no other. */
    public SSLContext pinningContext() throws IOException {
        try {
            // Used as a trust store, a key store trusts the first certificate in the chain of each key.
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(KeyStore.getInstance(keyStore.toFile(), password.reveal().toCharArray()));
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
    }
}
