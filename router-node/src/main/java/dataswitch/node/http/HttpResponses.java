package dataswitch.node.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dataswitch.node.admin.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.pekko.NotUsed;
import org.apache.pekko.http.javadsl.model.ContentType;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCode;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

/** Builds JSON, CSV and file responses. */
final class HttpResponses {
    private static final int PIECES_PER_CHUNK = 200;

    private HttpResponses() {}

    static HttpResponse json(JsonNode json) {
        return HttpResponse.create().withEntity(ContentTypes.APPLICATION_JSON, json + "\n");
    }

    static HttpResponse json(Record value) {
        return json(Json.MAPPER.<JsonNode>valueToTree(value));
    }

    static HttpResponse error(StatusCode status, String message) {
        return json(JsonNodeFactory.instance.objectNode().put("error", message)).withStatus(status);
    }

    static HttpResponse csv(String name, List<String> columns, Stream<List<String>> rows) {
        return csv(
                name,
                Csv.header(columns),
                rows.map(row -> Csv.line(row.stream().map(Csv::text).toList())));
    }

    static HttpResponse csv(String name, String header, Stream<String> lines) {
        return streamed(
                        ContentTypes.TEXT_CSV_UTF8,
                        Source.fromIterator(lines::iterator).prepend(Source.single(header)))
                .addHeader(RawHeader.create("Content-Disposition", "attachment; filename=\"" + name + ".csv\""));
    }

    /** Streams an object whose only field is a list. The list may be too long to hold in memory as JSON. */
    static HttpResponse jsonList(String field, Stream<? extends Record> elements) {
        return streamed(
                ContentTypes.APPLICATION_JSON,
                Source.fromIterator(elements.map(Json::write)::iterator)
                        .intersperse("{\"" + field + "\":[", ",", "]}\n"));
    }

    /** The pieces are made as the client reads them. */
    static HttpResponse streamed(ContentType type, Source<String, NotUsed> pieces) {
        return HttpResponse.create()
                .withEntity(HttpEntities.createChunked(
                        type,
                        pieces.grouped(PIECES_PER_CHUNK)
                                .map(group -> ByteString.fromString(String.join("", group)))
                                .filter(ByteString::nonEmpty)));
    }

    static HttpResponse resource(String path, String type) {
        try (InputStream in = HttpResponses.class.getClassLoader().getResourceAsStream(path)) {
            if (in == null) return error(StatusCodes.NOT_FOUND, "there is no such file");
            return HttpResponse.create().withEntity(ContentTypes.parse(type), in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
