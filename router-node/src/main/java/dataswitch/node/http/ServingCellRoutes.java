package dataswitch.node.http;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.actors.LocationServer;
import dataswitch.actors.location.ServingCells;
import dataswitch.config.location.CellSettings;
import dataswitch.node.admin.AuditLog;
import dataswitch.node.admin.Json;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.TetraAddress;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.jspecify.annotations.Nullable;

/** The routes by which a system that knows the network tells the switch which cell serves a radio. */
record ServingCellRoutes(LocationServer server, AuditLog audit) {
    private static final String PATH = "/serving-cells/{radio}";

    /** {@code scheduledIn} differs from {@code servingCell} if a cell lists the radio, or no cell is told. */
    private record Answer(
            String radio,
            @Nullable String servingCell,
            @Nullable String scheduledIn) {}

    List<Operation> operations() {
        return List.of(
                Operation.operator("PUT", PATH, request -> set(request, Optional.of(cellOf(request.body())))),
                Operation.operator("DELETE", PATH, request -> set(request, Optional.empty())));
    }

    private Answer set(ApiRequest request, Optional<String> cell) {
        TetraAddress radio = radioOf(request);
        ServingCells.Outcome outcome = server.locations().setServingCell(radio, cell);
        if (outcome == ServingCells.Outcome.UNKNOWN_CELL) throw ApiError.badRequest("cells has no cell of that name");
        if (outcome == ServingCells.Outcome.TOO_MANY_RADIOS) {
            throw new ApiError(
                    StatusCodes.CONFLICT,
                    "the switch keeps the serving cells of at most " + ServingCells.MAX_RADIOS + " radios");
        }
        // A caller must repeat itself within the hour, which would crowd the real changes out of the audit log.
        if (outcome == ServingCells.Outcome.CHANGED) {
            request.audit(audit, "set the serving cell of " + radio, cell.orElse("withdrawn"), List.of());
        }
        return new Answer(
                radio.toString(),
                cell.orElse(null),
                server.air().configuredCellOf(radio).map(CellSettings::name).orElse(null));
    }

    /** Another application's radio gets the same answer as a radio that does not exist. */
    private TetraAddress radioOf(ApiRequest request) {
        TetraAddress radio = TetraAddress.parse(request.variable("radio"));
        if (radio == null) throw ApiError.badRequest("radio must be a TETRA address");
        boolean isOwn = server.locations().ownership().settings().gateways().values().stream()
                .anyMatch(gateway -> gateway.service() == Service.SDS
                        && request.principal().sees(gateway)
                        && gateway.subscribers().contains(radio));
        if (!isOwn) throw ApiError.notFound("there is no such radio");
        return radio;
    }

    private static String cellOf(Bytes body) {
        ApiError unreadable = ApiError.badRequest("the body must be JSON like {\"cell\": \"harbour\"}");
        try {
            JsonNode json = Json.MAPPER.readTree(body.toArray());
            if (json.size() != 1 || !json.path("cell").isTextual()) throw unreadable;
            return json.path("cell").asText();
        } catch (IOException e) {
            throw unreadable;
        }
    }
}
