package dataswitch.node.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;

import dataswitch.node.demo.VectorTileFile.Feature;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.util.LinearComponentExtracter;

/** Encodes a Mapbox Vector Tile, by version 2.1 of the specification. The numbers are its field numbers. */
final class VectorTile {
    private static final int EXTENT = 4096;
    private static final int MOVE_TO = 1;
    private static final int LINE_TO = 2;
    private static final int CLOSE_PATH = 7;

    /** A message of Protocol Buffers. */
    private static final class Message {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        void varint(int value) {
            int rest = value;
            for (; rest >= 0x80; rest >>>= 7) bytes.write(rest | 0x80);
            bytes.write(rest);
        }

        void varints(int... values) {
            for (int value : values) varint(value);
        }

        void number(int field, int value) {
            varints(field << 3, value);
        }

        void text(int field, String text) {
            nested(field, text.getBytes(UTF_8));
        }

        void nested(int field, Message message) {
            nested(field, message.bytes.toByteArray());
        }

        private void nested(int field, byte[] content) {
            varints(field << 3 | 2, content.length);
            bytes.writeBytes(content);
        }
    }

    private final Envelope square;
    private int penX;
    private int penY;

    private VectorTile(Envelope square) {
        this.square = square;
    }

    /** Shapes are not cut at the tile's edge. */
    static byte[] encode(List<Feature> features, Envelope square) {
        Message tile = new Message();
        features.stream()
                .collect(groupingBy(Feature::layer))
                .forEach((name, members) -> tile.nested(3, new VectorTile(square).layer(name, members)));
        return tile.bytes.toByteArray();
    }

    private Message layer(String name, List<Feature> features) {
        Message layer = new Message();
        layer.number(15, 2);
        layer.text(1, name);
        List<String> values = new ArrayList<>();
        for (Feature feature : features) {
            Message tags = new Message();
            tags.varints(0, indexIn(values, feature.kind()));
            if (!feature.name().isEmpty()) tags.varints(1, indexIn(values, feature.name()));
            Message encoded = new Message();
            encoded.nested(2, tags);
            encoded.number(3, feature.shape().getDimension() + 1);
            encoded.nested(4, commands(feature.shape()));
            layer.nested(2, encoded);
        }
        List.of("class", "name").forEach(key -> layer.text(3, key));
        for (String text : values) {
            Message value = new Message();
            value.text(1, text);
            layer.nested(4, value);
        }
        layer.number(5, EXTENT);
        return layer;
    }

    private static int indexIn(List<String> values, String value) {
        if (!values.contains(value)) values.add(value);
        return values.indexOf(value);
    }

    private Message commands(Geometry shape) {
        Message commands = new Message();
        penX = 0;
        penY = 0;
        boolean isArea = shape.getDimension() == 2;
        if (shape.getDimension() == 0) draw(commands, MOVE_TO, List.of(shape.getCoordinates()));
        // JTS winds a normalised shell the other way round than a tile does.
        for (Object part :
                LinearComponentExtracter.getLines(isArea ? shape.norm().reverse() : shape)) {
            List<Coordinate> corners = List.of(((LineString) part).getCoordinates());
            draw(commands, MOVE_TO, corners.subList(0, 1));
            draw(commands, LINE_TO, corners.subList(1, corners.size() - (isArea ? 1 : 0)));
            if (isArea) commands.varint(1 << 3 | CLOSE_PATH);
        }
        return commands;
    }

    private void draw(Message commands, int command, List<Coordinate> corners) {
        commands.varint(corners.size() << 3 | command);
        for (Coordinate corner : corners) {
            int x = (int) Math.round((corner.x - square.getMinX()) / square.getWidth() * EXTENT);
            int y = (int) Math.round((corner.y - square.getMinY()) / square.getHeight() * EXTENT);
            commands.varints(zigzag(x - penX), zigzag(y - penY));
            penX = x;
            penY = y;
        }
    }

    private static int zigzag(int value) {
        return (value << 1) ^ (value >> 31);
    }
}
