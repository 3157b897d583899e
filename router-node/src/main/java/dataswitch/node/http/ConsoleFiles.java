package dataswitch.node.http;

import static java.util.Objects.requireNonNull;

import dataswitch.config.AdminSettings;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;

/** The console's pages, scripts and libraries. They hold no data, so they are served without authentication. */
record ConsoleFiles(Supplier<AdminSettings> settings) {
    private static final Pattern OWN_FILE = Pattern.compile("/console/([a-z-]+(?:/[a-z-]+){0,2}\\.(?:js|css|svg))");
    private static final String WEBJARS = "META-INF/resources/webjars/";
    private static final Map<String, String> LIBRARIES = Map.of(
            "/console/lib/leaflet.js", "leaflet/1.9.4/dist/leaflet-src.esm.js",
            "/console/lib/leaflet.css", "leaflet/1.9.4/dist/leaflet.css",
            "/console/lib/pbf.js", "pbf/4.0.1/index.js",
            "/console/lib/uplot.js", "uplot/1.6.30/dist/uPlot.esm.js",
            "/console/lib/uplot.css", "uplot/1.6.30/dist/uPlot.min.css");
    private static final Map<String, String> TYPES = Map.of(
            "html",
            "text/html; charset=UTF-8",
            "js",
            "text/javascript; charset=UTF-8",
            "css",
            "text/css; charset=UTF-8",
            "svg",
            "image/svg+xml");

    /** Returns the class path resource for this URL path. */
    static Optional<String> resourceAt(String path) {
        if (path.equals("/")) return Optional.of("dataswitch/console/index.html");
        if (LIBRARIES.containsKey(path)) return Optional.of(WEBJARS + LIBRARIES.get(path));
        return Optional.of(OWN_FILE.matcher(path))
                .filter(Matcher::matches)
                .map(file -> "dataswitch/console/" + file.group(1));
    }

    /**
     * If a telegram's body ever gets into the page as markup, the security policy stops it from running scripts or
     * making requests to other sites.
     */
    HttpResponse serve(String resource) {
        String tiles =
                settings.get().map().tileServer().map(it -> " " + it.origin()).orElse("");
        return HttpResponses.resource(
                        resource, requireNonNull(TYPES.get(resource.substring(resource.lastIndexOf('.') + 1))))
                .addHeader(RawHeader.create(
                        "Content-Security-Policy",
                        "default-src 'self'; img-src 'self' data:" + tiles
                                + "; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"))
                .addHeader(RawHeader.create("Referrer-Policy", "strict-origin"))
                .addHeader(RawHeader.create("Cache-Control", "no-cache"));
    }
}
