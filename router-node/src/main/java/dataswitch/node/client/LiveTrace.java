package dataswitch.node.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.StepView;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.Optional;

/** Reads a live trace. The switch sends something every second, so no read blocks for long. */
public final class LiveTrace implements AutoCloseable {
    /** One event. A heartbeat has an empty name. */
    public record Item(String name, String json) {
        public Optional<StepView> step() throws IOException {
            return name.equals("step") ? Optional.of(Json.MAPPER.readValue(json, StepView.class)) : Optional.empty();
        }

        /** Returns a message if this event says that steps were missed. */
        public Optional<String> gap() throws IOException {
            if (!name.equals("gap")) return Optional.empty();
            JsonNode gap = Json.MAPPER.readTree(json);
            return Optional.of((gap.hasNonNull("skipped") ? gap.get("skipped") + " steps" : "steps")
                    + " missed on node " + gap.path("node").asText() + ": "
                    + gap.path("cause").asText());
        }
    }

    private final BufferedReader lines;

    private LiveTrace(InputStream events) {
        this.lines = new BufferedReader(new InputStreamReader(events, UTF_8));
    }

    static LiveTrace over(InputStream events) throws IOException {
        LiveTrace trace = new LiveTrace(events);
        Item first;
        do first = trace.next();
        while (!first.name.equals("open"));
        return trace;
    }

    public Item next() throws IOException {
        String name = "";
        String json = "";
        for (String line = line(); !line.isEmpty(); line = line()) {
            if (line.startsWith("event: ")) name = line.substring("event: ".length());
            if (line.startsWith("data: ")) json = line.substring("data: ".length());
        }
        return new Item(name, json);
    }

    private String line() throws IOException {
        String ended = "The trace has ended: the node has stopped, or a reload has changed this token.";
        String line;
        try {
            line = lines.readLine();
        } catch (IOException e) {
            throw new IOException(ended, e);
        }
        if (line == null) throw new IOException(ended);
        return line;
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
