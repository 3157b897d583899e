package dataswitch.node.http;

import static java.util.Objects.requireNonNull;

import dataswitch.config.GatewaySettings;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.config.hocon.Spelling;
import dataswitch.node.admin.AuditLog;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.PrintedAddress;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Words;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * One request to the API. Its methods throw {@link ApiError} for a bad parameter.
 *
 * @param stillAllowed for a streamed answer: whether the caller's rights are unchanged after any reload
 */
public record ApiRequest(
        Principal principal,
        String from,
        Map<String, String> variables,
        Map<String, String> query,
        Bytes body,
        BooleanSupplier stillAllowed) {
    private static final int MAX_SEARCH_CHARACTERS = 256;

    String variable(String name) {
        return requireNonNull(variables.get(name));
    }

    /** Rejects other parameters. A misspelt filter would otherwise return everything, and look as if it had worked. */
    void allowOnly(String... names) {
        for (String name : query.keySet()) {
            if (!List.of(names).contains(name)) {
                throw ApiError.badRequest("there is no parameter " + name + ". "
                        + Spelling.suggest(name, List.of(names), "The parameters are"));
            }
        }
    }

    String text(String name) {
        String text = query.getOrDefault(name, "").strip();
        if (text.length() > MAX_SEARCH_CHARACTERS) throw ApiError.badRequest(name + " is too long");
        return text;
    }

    int limit(int usual, int most) {
        String limit = query.getOrDefault("limit", String.valueOf(usual));
        if (!limit.matches("[1-9]\\d{0,8}") || Integer.parseInt(limit) > most) {
            throw ApiError.badRequest("limit must be from 1 to " + most);
        }
        return Integer.parseInt(limit);
    }

    boolean wantsCsv() {
        String format = query.getOrDefault("format", "json");
        if (!format.matches("(?i)json|csv")) throw ApiError.badRequest("format must be json or csv");
        return format.equalsIgnoreCase("csv");
    }

    /** Empty if the parameter is absent. */
    <E extends Enum<E>> Optional<E> choice(String name, Class<E> type) {
        String word = text(name).toLowerCase(Locale.ROOT);
        if (word.isEmpty()) return Optional.empty();
        List<String> words = Stream.of(type.getEnumConstants()).map(Words::of).toList();
        if (!words.contains(word)) {
            throw ApiError.badRequest(name + " cannot be " + word + ". " + Spelling.suggest(word, words, "It can be"));
        }
        return Optional.of(type.getEnumConstants()[words.indexOf(word)]);
    }

    /** Adds a line to the audit log. {@code silent} names the nodes that did not answer. */
    void audit(AuditLog log, String action, String outcome, List<String> silent) {
        String missing = silent.isEmpty() ? "" : "; no answer from " + String.join(", ", silent);
        log.add(principal().name(), from(), action, outcome + missing);
    }

    /** Where a page of a list starts, from 0. */
    int offset() {
        String offset = query.getOrDefault("offset", "0");
        if (!offset.matches("\\d{1,9}")) throw ApiError.badRequest("offset must be a whole number from 0");
        return Integer.parseInt(offset);
    }

    /** As {@link #filter()}, and the subscriber may also be an endpoint as the lists print it. */
    Filter filter(SwitchSettings settings) {
        return PrintedAddress.split(filter(), settings, principal);
    }

    Filter filter() {
        String reason = text("reason").toLowerCase(Locale.ROOT);
        List<String> reasons =
                Stream.of(DropReason.values()).map(DropReason::toString).toList();
        if (!reason.isEmpty() && !reasons.contains(reason)) {
            throw ApiError.badRequest(
                    "there is no reason " + reason + ". " + Spelling.suggest(reason, reasons, "The reasons are"));
        }
        String gateway = text("gateway");
        if (!gateway.matches("|\\d{1,5}|link:.+")) {
            throw ApiError.badRequest("gateway must be a port identifier, or link:NAME");
        }
        return new Filter(text("subscriber"), gateway.replaceFirst("^0+(?=\\d)", ""), reason);
    }

    GatewaySettings gateway(SwitchSettings settings) {
        String gatewayId = variable("port");
        GatewaySettings gateway =
                gatewayId.matches("\\d{1,5}") ? settings.gateways().get(Integer.valueOf(gatewayId)) : null;
        if (gateway == null || !principal.sees(gateway)) throw ApiError.notFound("there is no such gateway");
        return gateway;
    }
}
