package dataswitch.config.tls;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.value.Secret;
import dataswitch.config.value.ServerTls;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.UnrecoverableKeyException;
import java.security.cert.CertPathValidator;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks a key store at start-up. Pekko would find a bad store only at the first connection, with a vague error. */
public final class KeyStores {
    private KeyStores() {}

    public static Optional<ServerTls> serverTls(Section tls) {
        Optional<Value> keyValue = tls.require("key-store", "key-store = \"server.p12\"");
        Optional<Path> keyStore = keyValue.flatMap(Value::file);
        Optional<Secret> password =
                tls.require("password", "password = ${KEY_PASSWORD}").flatMap(Value::secret);
        tls.rejectUnknownKeys();
        if (keyStore.isEmpty() || password.isEmpty()) return Optional.empty();
        problem(keyStore.get(), Optional.empty(), password.get())
                .ifPresent(problem -> keyValue.orElseThrow()
                        .fault(problem, "Name a PKCS#12 file with the server's key, and its password."));
        return Optional.of(new ServerTls(keyStore.get(), password.get()));
    }

    /**
     * Returns what is wrong with the key store, if anything. With a trust store, its certificate must also be trusted.
     */
    public static Optional<String> problem(Path keyStore, Optional<Path> trustStore, Secret secret) {
        char[] password = secret.reveal().toCharArray();
        Path currentFile = keyStore;
        try {
            KeyStore keys = load(currentFile, password);
            currentFile = trustStore.orElse(keyStore);
            KeyStore trusted = load(currentFile, password);
            currentFile = keyStore;
            for (String alias : Collections.list(keys.aliases())) {
                if (!keys.isKeyEntry(alias)
                        || keys.getKey(alias, password) == null
                        || keys.getCertificateChain(alias) == null) {
                    continue;
                }
                List<X509Certificate> chain = Stream.of(keys.getCertificateChain(alias))
                        .map(X509Certificate.class::cast)
                        .toList();
                for (X509Certificate certificate : chain) certificate.checkValidity();
                if (trustStore.isPresent()) verify(chain, trusted);
                return Optional.empty();
            }
            return Optional.of(currentFile + " holds no private key");
        } catch (NoSuchFileException e) {
            return Optional.of(currentFile + " does not exist");
        } catch (AccessDeniedException e) {
            return Optional.of("this user may not read " + currentFile);
        } catch (IOException e) {
            return Optional.of(
                    e.getCause() instanceof UnrecoverableKeyException
                            ? "the password does not open " + currentFile
                            : currentFile + " is not a PKCS#12 key store");
        } catch (GeneralSecurityException e) {
            return Optional.of("the certificate in " + currentFile + " will not do (" + e.getMessage() + ")");
        }
    }

    private static KeyStore load(Path file, char[] password) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        try (InputStream in = Files.newInputStream(file)) {
            store.load(in, password);
        }
        return store;
    }

    /** Checks the node's certificate against its own trust store, because the other nodes trust the same authority. */
    private static void verify(List<X509Certificate> chain, KeyStore trusted) throws GeneralSecurityException {
        Set<TrustAnchor> anchors = new HashSet<>();
        for (String alias : Collections.list(trusted.aliases())) {
            if (trusted.isCertificateEntry(alias)) {
                anchors.add(new TrustAnchor((X509Certificate) trusted.getCertificate(alias), null));
            }
        }
        if (anchors.isEmpty()) throw new GeneralSecurityException("the trust store names no authority");
        PKIXParameters rules = new PKIXParameters(anchors);
        rules.setRevocationEnabled(false);
        CertPathValidator.getInstance("PKIX")
                .validate(CertificateFactory.getInstance("X.509").generateCertPath(chain), rules);
    }
}
