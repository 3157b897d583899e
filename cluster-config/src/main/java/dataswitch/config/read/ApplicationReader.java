package dataswitch.config.read;

import dataswitch.config.ApplicationSettings;
import dataswitch.config.RateLimit;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Spelling;
import dataswitch.config.hocon.Value;
import dataswitch.config.location.AirShare;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads what an application may reach, how fast it may send, and its share of the air. */
final class ApplicationReader {
    private ApplicationReader() {}

    static ApplicationSettings read(Value entry, Section section, List<String> allNames) {
        return new ApplicationSettings(
                entry.key(),
                names(section.get("may-reach"), allNames),
                rateLimit(section, "rate-limit"),
                rateLimit(section, "sender-rate-limit"),
                air(section));
    }

    /** Reads a list of applications. */
    static Set<String> names(Optional<Value> list, List<String> allNames) {
        Set<String> names = new HashSet<>();
        for (Value named : list.map(Value::list).orElse(List.of())) {
            named.text().ifPresent(name -> {
                if (allNames.contains(name)) {
                    names.add(name);
                } else {
                    named.fault(
                            "there is no application \"" + name + "\"",
                            Spelling.suggest(name, allNames, "The applications are"));
                }
            });
        }
        return Set.copyOf(names);
    }

    private static AirShare air(Section application) {
        Section air = application.section("air");
        AirShare share = new AirShare(
                application.get("priority").flatMap(it -> it.integer(0, 9)).orElse(AirShare.DEFAULT.priority()),
                air.get("weight").flatMap(it -> it.decimal(0.001, 1000)).orElse(AirShare.DEFAULT.weight()),
                air.get("guaranteed-share").flatMap(it -> it.decimal(0, 1)).orElse(AirShare.DEFAULT.guaranteed()));
        air.rejectUnknownKeys();
        return share;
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
