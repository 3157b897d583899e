package dataswitch.config.read;

import dataswitch.config.ApplicationSettings;
import dataswitch.config.RateLimit;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Spelling;
import dataswitch.config.hocon.Value;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads what an application may reach, and how fast it may send. */
final class ApplicationReader {
    private ApplicationReader() {}

    static ApplicationSettings read(Value entry, Section section, List<String> allNames) {
        Set<String> mayReach = new HashSet<>();
        for (Value named : section.get("may-reach").map(Value::list).orElse(List.of())) {
            named.text().ifPresent(name -> {
                if (allNames.contains(name)) {
                    mayReach.add(name);
                } else {
                    named.fault(
                            "there is no application \"" + name + "\"",
                            Spelling.suggest(name, allNames, "The applications are"));
                }
            });
        }
        return new ApplicationSettings(
                entry.key(),
                Set.copyOf(mayReach),
                rateLimit(section, "rate-limit"),
                rateLimit(section, "sender-rate-limit"));
    }

    private static Optional<RateLimit> rateLimit(Section application, String key) {
        return application.get(key).flatMap(Value::section).flatMap(limit -> {
            Optional<Double> rate =
                    limit.require("per-second", "per-second = 100").flatMap(it -> it.decimal(0.0001, 10_000_000));
            Optional<Integer> burst = limit.get("burst").flatMap(it -> it.integer(1, 100_000_000));
            limit.rejectUnknownKeys();
            return rate.map(perSecond -> new RateLimit(perSecond, burst.orElse((int) Math.ceil(perSecond))));
        });
    }
}
