package dataswitch.node.demo;

import java.io.IOException;

/** The files of the demo's map: the town's tiles, and a GeoJSON layer. */
final class DemoMap {
    private static final String STATIONS = """
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "properties": {"name": "Central police station"},
                "geometry": {"type": "Point", "coordinates": [18.4225, -33.9275]}},
              {"type": "Feature", "properties": {"name": "Belfry police station"},
                "geometry": {"type": "Point", "coordinates": [18.6120, -33.9010]}},
              {"type": "Feature", "properties": {"name": "Vineyard ambulance station"},
                "geometry": {"type": "Point", "coordinates": [18.4700, -34.0150]}},
              {"type": "Feature", "properties": {"name": "General hospital"}, "geometry": {"type": "Polygon",
                "coordinates": [[[18.459, -33.9425], [18.467, -33.9445], [18.466, -33.949], [18.458, -33.947],
                  [18.459, -33.9425]]]}},
              {"type": "Feature", "properties": {"name": "Mountain rescue path"}, "geometry": {"type": "LineString",
                "coordinates": [[18.395, -33.944], [18.404, -33.952], [18.403, -33.9575], [18.411, -33.971],
                  [18.415, -33.9895]]}}]}
            """;

    private DemoMap() {}

    /** Returns the settings that name the files. */
    static String write(TemporaryFolder folder) throws IOException {
        Town.write(folder.path().resolve("town.mbtiles"));
        folder.write("stations.geojson", STATIONS);
        return "dataswitch.admin.map { tiles = \"town.mbtiles\", layers.Stations.file = \"stations.geojson\" }\n";
    }
}
