package dataswitch.node.campaign;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.campaign.History.Arrived;
import dataswitch.node.campaign.History.Sent;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Operator;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Holds the nodes' own records, their ledgers and the journal, to what was seen from outside. */
record RecordsChecker(History history, Violations violations) {
    /** {@code sinceMs} is the start of the node's present process. All queues must be empty. */
    void checkLedger(int node, long sinceMs, Metrics metrics, int memoryGateway) {
        long handedOn = metrics.sum("dataswitch_telegrams_handed_total", "direction=out")
                - metrics.sum("dataswitch_telegrams_handed_total", "direction=in");
        if (metrics.imbalance() != handedOn) violations.add("a ledger does not balance", "node " + node);
        long seen = history.arrived.stream()
                .filter(it -> it.exit() == node && it.atMs() >= sinceMs)
                .filter(it -> Workload.MEMORY_DESTINATIONS.contains(it.destination()))
                .count();
        if (metrics.delivered(memoryGateway) != seen) {
            violations.add(
                    "a ledger's deliveries are wrong",
                    "node %s has %s of %s".formatted(node, metrics.delivered(memoryGateway), seen));
        }
    }

    void checkJournal(Operator operator) {
        Map<Integer, JsonNode> entries = new HashMap<>();
        Set<JsonNode> gaps = new HashSet<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page = operator.get("/journal?limit=1000&cursor=" + cursor);
            page.get("gaps").forEach(gaps::add);
            for (JsonNode entry : page.get("entries")) {
                String body = entry.at("/body/text").asText().replaceFirst(".*>", "");
                if (!body.isEmpty() && entries.put(Integer.valueOf(body), entry) != null) {
                    violations.add("the journal has two entries for one copy", entry);
                }
            }
            cursor = page.get("next").asText(null);
        }
        Map<Integer, List<Arrived>> arrivals = history.arrivalsByNumber();
        for (Sent sent : history.sent) {
            checkEntry(sent, arrivals.getOrDefault(sent.number(), List.of()), entries.get(sent.number()), gaps);
        }
    }

    private void checkEntry(Sent sent, List<Arrived> arrivals, JsonNode entry, Set<JsonNode> gaps) {
        String state = entry == null ? "missing" : entry.get("state").asText();
        if (state.equals("waiting")) violations.add("the journal says waiting for ever", entry);
        if (arrivals.isEmpty()) {
            if (state.equals("sent")) violations.add("the journal says sent, but nothing arrived", entry);
        } else if (!state.equals("sent")) {
            long arrivedMs = arrivals.get(arrivals.size() - 1).atMs();
            boolean isInGap = gaps.stream().anyMatch(gap -> overlaps(gap, sent.atMs(), arrivedMs));
            // A node that stops cannot learn whether its last commit, or its last batch for a peer, got through.
            boolean isDoubtful = sent.answer() != History.Answer.YES
                    && entry != null
                    && entry.get("reason").asText().equals("shutdown");
            if (!isInGap && !isDoubtful) {
                violations.add("the journal says " + state + " of a delivery, and names no gap", sent + " " + entry);
            }
        }
    }

    private static boolean overlaps(JsonNode gap, long fromMs, long toMs) {
        return Instant.parse(gap.get("from").asText()).toEpochMilli() <= toMs + Checker.SLACK_MS
                && Instant.parse(gap.get("to").asText()).toEpochMilli() >= fromMs - Checker.SLACK_MS;
    }
}
