package dataswitch.config.map;

import dataswitch.protocol.Bytes;
import java.util.List;
import java.util.Optional;

/**
 * The {@code admin.map} block. At most one of {@code tileServer} and {@code tileFile} is present.
 *
 * @param attribution empty if the settings give none
 */
public record MapSettings(
        Optional<TileServer> tileServer, Optional<TileFile> tileFile, String attribution, List<Layer> layers) {
    /**
     * A tile server.
     *
     * @param address a template with {@code {z}}, {@code {x}} and {@code {y}}
     * @param origin the scheme, host and port of the address
     */
    public record TileServer(String address, String origin) {}

    /**
     * One of the operator's GeoJSON files.
     *
     * @param colour as {@code #rrggbb}
     * @param applications those whose users see the layer, or empty for all
     * @param geoJson a FeatureCollection in UTF-8, whose features have no properties but {@code name}
     * @param version differs when the content differs
     */
    public record Layer(
            String name, Optional<String> colour, List<String> applications, Bytes geoJson, String version) {}
}
