package dataswitch.config.directory;

import dataswitch.config.Directory;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.hocon.HeapAllowance;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Turns the rows of one sheet into entries, and reports every field that is wrong. */
final class RowReader {
    private static final int MAX_NAME_LENGTH = 200;
    /** With more errors than this, a whole column is wrong. Listing them all would hide every other error. */
    private static final int MAX_FAULTS = 1000;
    // The estimated heap for an entry, a group and a character, until the whole file is read.
    private static final int ENTRY_BYTES = 450;
    private static final int GROUP_BYTES = 250;
    private static final int CHARACTER_BYTES = 4;

    private interface FieldReader<T> {
        T get() throws BadField;
    }

    private final Path file;
    private final SheetText text;
    private final HeaderRow header;
    private final AddressTable addresses;
    private final NameMatcher applications;
    private final NameMatcher cells;
    private final List<GatewayAddressScope> scopes;

    private final EntryCollector entries = new EntryCollector();
    private final Map<Optional<String>, SubscriberField> subscribersByApplication = new HashMap<>();
    /** Most rows repeat a few combinations of groups, so they share the lists. */
    private final Map<String, List<String>> groupsByField = new HashMap<>();

    private final Set<String> groupsOfFaultyRows = new HashSet<>();
    private final List<ConfigError> errors = new ArrayList<>();
    private Optional<String> owner = Optional.empty();
    private long heapBytes;
    private int faultCount;
    private int row;

    RowReader(
            Path file,
            SheetText text,
            HeaderRow header,
            AddressTable addresses,
            NameMatcher applications,
            NameMatcher cells,
            List<GatewayAddressScope> scopes) {
        this.file = file;
        this.text = text;
        this.header = header;
        this.addresses = addresses;
        this.applications = applications;
        this.cells = cells;
        this.scopes = scopes;
    }

    /**
     * For a sheet that an application keeps itself. All its rows are the application's, and it cannot move a radio to a
     * cell.
     */
    void setOwner(String application) {
        owner = Optional.of(application);
    }

    void read(int number, List<String> fields) throws InvalidConfiguration {
        row = number;
        int faultsBefore = faultCount;
        List<String> groups = attempt(() -> groups(header.field(fields, HeaderRow.Column.GROUPS)))
                .orElse(List.of());
        String name =
                attempt(() -> name(header.field(fields, HeaderRow.Column.NAME))).orElse("");
        if (fields.stream().skip(header.headings().size()).anyMatch(field -> !field.isEmpty())) {
            report(new BadField(
                    "there are more fields than headings",
                    "Put quotes around a field that has the separator in it, or add the heading."));
        } else {
            addEntries(fields, name, groups);
        }
        if (faultCount > faultsBefore) groupsOfFaultyRows.addAll(groups);
        HeapAllowance.require(file, text.text().length() + heapBytes + (long) ENTRY_BYTES * entries.size());
    }

    private void addEntries(List<String> fields, String name, List<String> groups) {
        int faultsBefore = faultCount;
        Optional<String> application = attempt(
                        () -> applications.find(header.field(fields, HeaderRow.Column.APPLICATION)))
                .flatMap(it -> it)
                .or(() -> owner);
        if (owner.isPresent() && !header.field(fields, HeaderRow.Column.CELL).isEmpty()) {
            report(new BadField("only the carrier can give a radio its cell", "Leave the cell empty."));
            return;
        }
        Optional<String> cell = attempt(() -> cells.find(header.field(fields, HeaderRow.Column.CELL)))
                .flatMap(it -> it);
        List<Subscriber> subscribers = subscribers(fields, application, groups);
        if (faultCount > faultsBefore) return;
        if (subscribers.isEmpty() && !(name.isEmpty() && groups.isEmpty() && cell.isEmpty())) {
            report(new BadField("the subscriber is missing", "Fill it in, or remove the row."));
        } else if (cell.isPresent() && subscribers.stream().noneMatch(Service.SDS::has)) {
            report(new BadField(subscribers.get(0) + " has a cell, but is not a TETRA radio", "Leave its cell empty."));
        }
        int characters =
                name.length() + groups.stream().mapToInt(String::length).sum();
        heapBytes += (long) CHARACTER_BYTES * characters * subscribers.size();
        for (Subscriber subscriber : subscribers) {
            try {
                entries.add(
                        row,
                        new Directory.Entry(
                                subscriber, name, groups, application, cell.filter(it -> Service.SDS.has(subscriber))));
            } catch (BadField e) {
                report(e);
            }
        }
    }

    private List<Subscriber> subscribers(List<String> fields, Optional<String> application, List<String> groups) {
        SubscriberField reader = subscribersByApplication.computeIfAbsent(
                application,
                key -> new SubscriberField(
                        addresses,
                        scopes.stream()
                                .filter(scope ->
                                        key.map(scope.application()::equals).orElse(true))
                                .toList()));
        // With several columns of addresses, one service field cannot describe them all. Use the headings.
        Optional<AddressRules> stated = header.subscribers().size() > 1
                ? Optional.empty()
                : attempt(() -> addresses.forServiceField(header.field(fields, HeaderRow.Column.SERVICE)))
                        .flatMap(it -> it);
        List<Subscriber> subscribers = new ArrayList<>();
        for (HeaderRow.AddressColumn source : header.subscribers()) {
            String field = HeaderRow.field(fields, source.index());
            if (Fields.isBlank(Fields.unguarded(field))) continue;
            attempt(() -> reader.read(field, stated, source.kind(), groups)).ifPresent(subscribers::add);
        }
        return subscribers;
    }

    private String name(String field) throws BadField {
        text.rejectIfGarbled(field, owner.isEmpty());
        if (field.length() <= MAX_NAME_LENGTH) return field;
        throw new BadField(
                "the name " + Fields.quoted(field) + " is over " + MAX_NAME_LENGTH + " characters long",
                "Shorten it, or look for a stray quote.");
    }

    private List<String> groups(String field) throws BadField {
        List<String> groups = groupsByField.get(field);
        if (groups == null) {
            text.rejectIfGarbled(field, owner.isEmpty());
            groups = Fields.groups(field);
            groupsByField.put(field, groups);
            heapBytes += (long) GROUP_BYTES * groups.size();
        }
        return groups;
    }

    private <T> Optional<T> attempt(FieldReader<T> reading) {
        try {
            return Optional.of(reading.get());
        } catch (BadField e) {
            report(e);
            return Optional.empty();
        }
    }

    private void report(BadField fault) {
        if (++faultCount <= MAX_FAULTS) errors.add(fault.at(file, row));
    }

    List<ConfigError> errors() {
        if (faultCount <= MAX_FAULTS) return errors;
        ConfigError rest = new ConfigError(
                new SourceLocation(file.toString(), 0),
                (faultCount - MAX_FAULTS) + " more faults are not shown",
                "Correct the others, and check again.");
        return Stream.concat(errors.stream(), Stream.of(rest)).toList();
    }

    Groups result() {
        return new Groups(
                faultCount == 0 ? Groups.State.ALL_ROWS : Groups.State.SOME_ROWS,
                entries.directory(),
                groupsOfFaultyRows);
    }
}
