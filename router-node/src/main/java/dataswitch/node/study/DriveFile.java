package dataswitch.node.study;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.hocon.TextFile;
import dataswitch.loadtest.cell.Drive;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Reads recorded drives from a CSV file with the columns trip, second, latitude and longitude. It may be gzipped. */
public final class DriveFile {
    private static final List<String> COLUMNS = List.of("trip", "second", "latitude", "longitude");
    private static final int MAX_BYTES = 128 << 20;
    private static final double MIN_DRIVE_S = 10;

    private final Path file;
    private int line;

    private DriveFile(Path file) {
        this.file = file;
    }

    /** Trips of under 10 s are left out. The rows may come in any order. */
    public static List<Drive> read(Path file) throws InvalidConfiguration {
        DriveFile reader = new DriveFile(file);
        return reader.drives(TextFile.decode(file, reader.unzipped(TextFile.bytes(file)))
                .lines()
                .iterator());
    }

    private Bytes unzipped(Bytes bytes) throws InvalidConfiguration {
        if (bytes.size() < 2 || bytes.number(0, 2) != 0x1F8B) return bytes;
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes.toArray()))) {
            byte[] plain = in.readNBytes(MAX_BYTES);
            if (in.read() >= 0) throw fault("it unpacks to over 128 MiB", "Use fewer drives.");
            return Bytes.wrap(plain);
        } catch (IOException e) {
            throw fault("it cannot be unpacked (" + e.getMessage() + ")", "Copy the file again.");
        }
    }

    private List<Drive> drives(Iterator<String> lines) throws InvalidConfiguration {
        Map<String, SortedMap<Double, Position>> trips = new LinkedHashMap<>();
        String separator = ",";
        List<Integer> indexes = List.of();
        while (lines.hasNext()) {
            String text = lines.next();
            line++;
            if (text.matches("(?i)[\\s,;\"\\h]*|sep=.|#.*")) continue;
            if (indexes.isEmpty()) {
                separator = text.contains(";") ? ";" : text.contains("\t") ? "\t" : ",";
                indexes = COLUMNS.stream()
                        .map(fields(text.toLowerCase(Locale.ROOT), separator)::indexOf)
                        .toList();
                if (indexes.contains(-1)) {
                    throw fault("a column is missing", "Start with the line " + String.join(",", COLUMNS) + ".");
                }
            } else {
                add(trips, fields(text, separator), indexes);
            }
        }
        List<Drive> drives = trips.values().stream()
                .map(trip -> Drive.through(trip.entrySet().stream()
                        .map(it -> new Drive.Waypoint(it.getKey(), it.getValue()))
                        .toList()))
                .filter(drive -> drive.lengthS() >= MIN_DRIVE_S)
                .toList();
        line = 0;
        if (drives.isEmpty()) throw fault("it has no trip of 10 s or more", "Give each fix of a trip the same trip.");
        return drives;
    }

    private void add(Map<String, SortedMap<Double, Position>> trips, List<String> fields, List<Integer> indexes)
            throws InvalidConfiguration {
        if (fields.size() <= Collections.max(indexes)) throw fault("the row has too few fields", "Give it all four.");
        double second = number(fields.get(indexes.get(1)));
        try {
            Position position = new Position(number(fields.get(indexes.get(2))), number(fields.get(indexes.get(3))));
            trips.computeIfAbsent(fields.get(indexes.get(0)), trip -> new TreeMap<>())
                    .put(second, position);
        } catch (IllegalArgumentException e) {
            throw fault(String.valueOf(e.getMessage()), "Write degrees of WGS 84.");
        }
    }

    private static List<String> fields(String text, String separator) {
        return Stream.of(text.split(separator, -1))
                .map(field -> field.replaceAll("[\"\\h]", ""))
                .toList();
    }

    private double number(String field) throws InvalidConfiguration {
        if (!field.matches("[-+]?\\d{1,12}([.,]\\d+)?([eE][-+]?0?\\d)?")) {
            throw fault("a field is not a number", "Write seconds and degrees in digits.");
        }
        return Double.parseDouble(field.replace(',', '.'));
    }

    private InvalidConfiguration fault(String problem, String cure) {
        return new InvalidConfiguration(new ConfigError(new SourceLocation(file.toString(), line), problem, cure));
    }
}
