package dataswitch.streams.sms.modem;

import java.io.IOException;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A modem's answer to a test command such as {@code AT+CNMI=?}: the values that each parameter takes. */
record Offers(List<List<String>> parameters) {
    static final Offers UNKNOWN = new Offers(List.of());

    private static final Pattern PARAMETER = Pattern.compile("\\(([^()]*)\\)|[^,()\\s]+");
    private static final Pattern VALUE = Pattern.compile("(\\d)\\s*-\\s*(\\d)|\\w{1,8}");

    /** Reads a list such as {@code (0-2),("SM","ME"),1}. */
    static Offers parse(String text) {
        return new Offers(PARAMETER
                .matcher(text)
                .results()
                .map(it -> VALUE.matcher(it.group())
                        .results()
                        .flatMap(Offers::values)
                        .toList())
                .toList());
    }

    /** {@code name} is like {@code +CNMI}. */
    static Offers ask(ModemSession session, String name) throws IOException {
        return session.optional("AT" + name + "=?")
                .after(name + ":")
                .map(Offers::parse)
                .orElse(UNKNOWN);
    }

    private static Stream<String> values(MatchResult value) {
        return value.group(1) == null
                ? Stream.of(value.group())
                : IntStream.rangeClosed(Integer.parseInt(value.group(1)), Integer.parseInt(value.group(2)))
                        .mapToObj(String::valueOf);
    }

    /** Parameters count from 0. Returns no values if the modem has named none. */
    List<String> of(int parameter) {
        return parameter < parameters.size() ? parameters.get(parameter) : List.of();
    }

    /** Returns the wanted values that are offered, in their order, or all of them if the modem has named none. */
    List<String> among(int parameter, String... wanted) {
        return Stream.of(wanted)
                .filter(it -> of(parameter).isEmpty() || of(parameter).contains(it))
                .toList();
    }
}
