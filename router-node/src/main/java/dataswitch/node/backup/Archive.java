package dataswitch.node.backup;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.admin.Json;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** An archive of which every byte has been checked against its manifest. */
public final class Archive implements AutoCloseable {
    private static final int MAX_MANIFEST_BYTES = 4 << 20;

    private final ZipFile zip;
    private final Manifest manifest;

    private Archive(ZipFile zip, Manifest manifest) {
        this.zip = zip;
        this.manifest = manifest;
    }

    /** {@code title} names the file in a message for the operator. */
    public static Archive open(Path file, String title) throws IOException {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) throw new IOException("Cannot read " + title + ".");
        try {
            ZipFile zip = new ZipFile(file.toFile());
            try {
                return new Archive(zip, verified(zip, title));
            } catch (IOException | RuntimeException e) {
                zip.close();
                throw e;
            }
        } catch (ZipException | EOFException | JsonProcessingException | IllegalArgumentException e) {
            String cause = e instanceof JsonProcessingException ? "its manifest cannot be read" : e.getMessage();
            throw new IOException(
                    title + " is damaged, cut off, or not a backup: "
                            + Texts.printable(Bytes.utf8(String.valueOf(cause))) + ".",
                    e);
        }
    }

    private static Manifest verified(ZipFile zip, String title) throws IOException {
        JsonNode json;
        try (InputStream in = read(zip, Manifest.NAME)) {
            byte[] bytes = in.readNBytes(MAX_MANIFEST_BYTES);
            CRC32 crc = new CRC32();
            crc.update(bytes);
            if (crc.getValue() != zip.getEntry(Manifest.NAME).getCrc()) {
                throw new ZipException("its manifest has changed");
            }
            json = Json.MAPPER.readTree(bytes);
        }
        int format = json.path("format").asInt();
        if (format > Manifest.FORMAT) {
            throw new IOException(title + " has format " + format + ", and this release reads only format "
                    + Manifest.FORMAT + ". Use the release that wrote it, or a later one.");
        }
        if (format < 1 || !json.has("entries")) throw new ZipException("its manifest is not that of a backup");
        Manifest manifest = Json.MAPPER
                .readerFor(Manifest.class)
                .with(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
                .readValue(json);
        if (zip.size() != manifest.entries().size() + 1) {
            throw new ZipException("its entries are not those of its manifest");
        }
        for (Manifest.Entry entry : manifest.entries()) verify(zip, entry);
        return manifest;
    }

    private static void verify(ZipFile zip, Manifest.Entry entry) throws IOException {
        MessageDigest digest = Manifest.newDigest();
        long bytes = 0;
        try (InputStream in = read(zip, entry.name())) {
            byte[] buffer = new byte[1 << 16];
            for (int read = in.read(buffer); read >= 0 && bytes <= entry.bytes(); read = in.read(buffer)) {
                digest.update(buffer, 0, read);
                bytes += read;
            }
        }
        if (bytes != entry.bytes() || !HexFormat.of().formatHex(digest.digest()).equals(entry.sha256())) {
            throw new ZipException(entry.name() + " does not match its checksum");
        }
    }

    private static InputStream read(ZipFile zip, String name) throws IOException {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) throw new ZipException("it has no " + name);
        return zip.getInputStream(entry);
    }

    InputStream read(String name) throws IOException {
        return read(zip, name);
    }

    boolean has(String name) {
        return manifest.entries().stream().anyMatch(entry -> entry.name().equals(name));
    }

    public Manifest manifest() {
        return manifest;
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
