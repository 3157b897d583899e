package dataswitch.node.backup;

import dataswitch.node.admin.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes the entries of an archive one after the other, and notes each for the manifest. */
final class ArchiveWriter implements AutoCloseable {
    /** Writes one entry, and returns its number of rows. */
    @FunctionalInterface
    interface Content {
        long writeTo(OutputStream out) throws IOException, SQLException;
    }

    private static final class Zip extends ZipOutputStream {
        Zip(OutputStream out) {
            super(out);
            setLevel(Deflater.BEST_SPEED); // The node's processors are for telegrams.
        }

        void releaseMemory() {
            def.end();
        }
    }

    private final Zip zip;
    private final List<Manifest.Entry> entries = new ArrayList<>();

    ArchiveWriter(OutputStream out) {
        this.zip = new Zip(out);
    }

    void add(String name, Content content) throws IOException, SQLException {
        ZipEntry entry = new ZipEntry(name);
        MessageDigest digest = Manifest.newDigest();
        zip.putNextEntry(entry);
        long rows = content.writeTo(new DigestOutputStream(zip, digest));
        zip.closeEntry();
        entries.add(
                new Manifest.Entry(name, rows, entry.getSize(), HexFormat.of().formatHex(digest.digest())));
    }

    List<Manifest.Entry> entries() {
        return List.copyOf(entries);
    }

    void finish(Manifest manifest) throws IOException {
        zip.putNextEntry(new ZipEntry(Manifest.NAME));
        zip.write(Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(manifest));
        zip.finish();
        zip.flush();
    }

    /** Leaves the stream open, and an unfinished archive unfinished. */
    @Override
    public void close() {
        zip.releaseMemory();
    }
}
