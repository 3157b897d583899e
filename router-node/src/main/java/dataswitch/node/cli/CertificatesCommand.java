package dataswitch.node.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code certificates}. The JDK has no API for making a certificate, so this runs its keytool. */
@Command(
        name = "certificates",
        header = "Makes a key store for each node of a cluster.",
        description = {
            "The first run also makes the cluster's own authority and a password. Later runs in the same folder"
                    + " add or renew nodes.",
            "Give each node its NAME.p12 and tls.conf. Keep authority.p12 and authority.password away from all"
                    + " of them.",
            "%n  dataswitch certificates --out tls node1 node2 node3%n"
        })
final class CertificatesCommand extends Subcommand {
    private static final String AUTHORITY = "authority";
    private static final int AUTHORITY_DAYS = 7300;

    @Option(names = "--out", required = true, paramLabel = "FOLDER", description = "Where to put the files.")
    private Path folder = Path.of("");

    @Option(
            names = "--days",
            paramLabel = "N",
            description = "How long a node's certificate is valid. Default: ${DEFAULT-VALUE}.")
    private int days = 1825;

    @Parameters(arity = "1..*", paramLabel = "NAME", description = "A name for each node.")
    private List<String> names = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException, GeneralSecurityException {
        if (days < 1 || days > AUTHORITY_DAYS) throw misuse("--days must be from 1 to " + AUTHORITY_DAYS + ".");
        for (String name : names) {
            if (!name.matches("[A-Za-z0-9][\\w.-]*") || name.equalsIgnoreCase(AUTHORITY)) {
                throw misuse("'" + name + "' cannot name a node. Use letters, digits, . and -.");
            }
        }
        try {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            String authorityPassword = password("authority.password", "%s\n");
            String password = password("tls.conf", "dataswitch.cluster.tls.password = \"%s\"\n");
            if (!Files.exists(store(AUTHORITY))) {
                keytool(
                        authorityPassword,
                        AUTHORITY,
                        "-dname",
                        "CN=dataswitch cluster " + UUID.randomUUID(),
                        "-validity",
                        String.valueOf(AUTHORITY_DAYS),
                        "-ext",
                        "bc:critical=ca:true");
            }
            for (String name : names) issue(name, authorityPassword, password);
        } catch (FileSystemException e) {
            throw new IOException("Cannot write " + e.getFile() + ". Name a folder that this user may write to.", e);
        }
        return Main.OK;
    }

    /** Returns the password in the file. The first run generates the password and writes the file. */
    private String password(String fileName, String template) throws IOException {
        Path file = folder.resolve(fileName);
        if (!Files.exists(file)) Files.writeString(privateFile(file), template.formatted(UUID.randomUUID()));
        Matcher written = Pattern.compile("[0-9a-f-]{36}").matcher(Files.readString(file));
        if (!written.find()) throw new IOException(file + " is not one that this command wrote.");
        return written.group();
    }

    /**
     * Generates the key inside the authority's key store, because keytool can sign it only there, and then moves it
     * out.
     */
    private void issue(String name, String authorityPassword, String password)
            throws IOException, InterruptedException, GeneralSecurityException {
        String alias = UUID.randomUUID().toString();
        keytool(
                authorityPassword,
                alias,
                "-dname",
                "CN=" + name,
                "-validity",
                String.valueOf(days),
                "-signer",
                AUTHORITY,
                "-ext",
                "eku=serverAuth,clientAuth");
        char[] opens = authorityPassword.toCharArray();
        KeyStore authority = KeyStore.getInstance(store(AUTHORITY).toFile(), opens);
        KeyStore node = KeyStore.getInstance("PKCS12");
        node.load(null, null);
        node.setKeyEntry(
                "node", authority.getKey(alias, opens), password.toCharArray(), authority.getCertificateChain(alias));
        node.setCertificateEntry(AUTHORITY, authority.getCertificate(AUTHORITY));
        authority.deleteEntry(alias);
        save(node, name, password);
        save(authority, AUTHORITY, authorityPassword);
        out().println(store(name));
    }

    private void save(KeyStore keys, String name, String password) throws IOException, GeneralSecurityException {
        Path draft = privateFile(folder.resolve(name + "." + UUID.randomUUID()));
        try (OutputStream out = Files.newOutputStream(draft)) {
            keys.store(out, password.toCharArray());
        }
        Files.move(draft, store(name), StandardCopyOption.ATOMIC_MOVE);
    }

    private static Path privateFile(Path file) throws IOException {
        return Files.createFile(
                file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    }

    private Path store(String name) {
        return folder.resolve(name + ".p12");
    }

    private void keytool(String password, String alias, String... options) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-J-XX:TieredStopAtLevel=1",
                "-genkeypair",
                "-keyalg",
                "EC",
                "-groupname",
                "secp256r1",
                "-startdate",
                "-1d",
                "-alias",
                alias,
                "-keystore",
                store(AUTHORITY).toString(),
                "-storepass:env",
                "STORE_PASSWORD"));
        command.addAll(List.of(options));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("STORE_PASSWORD", password);
        Process keytool = builder.start();
        keytool.getOutputStream().close();
        if (!keytool.waitFor(1, MINUTES)) {
            keytool.destroyForcibly();
            throw new IOException("keytool did not finish.");
        }
        if (keytool.exitValue() != 0) {
            throw new IOException(new String(keytool.getInputStream().readAllBytes(), UTF_8).strip());
        }
    }
}
