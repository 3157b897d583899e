package dataswitch.config.shared;

import com.typesafe.config.ConfigUtil;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.hocon.HoconOutline;
import dataswitch.config.hocon.NodeValues;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the cluster may keep of a configuration's text. It has none of a node's own settings, and no secrets.
 *
 * @param leftOut the settings and variables of the text that each node takes from its own file instead
 */
public record SharedPart(MappedText text, List<String> leftOut) {
    /** A part of the text that is cut out, or replaced if there is a replacement. */
    private record Edit(HoconOutline.Span span, @Nullable String replacement) {}

    /**
     * A secret that is written out is replaced by a reference to the same place in each node's own file.
     *
     * @param isOwnFile whether the text is the file from which {@code node} was read
     * @throws InvalidConfiguration if the text has a secret that the node's own file does not have
     */
    public static SharedPart of(MappedText whole, NodeValues node, boolean isOwnFile) throws InvalidConfiguration {
        HoconOutline outline = new HoconOutline(whole.text());
        List<Edit> edits = new ArrayList<>();
        Set<String> leftOut = new TreeSet<>();
        outline.secretComments().forEach(comment -> edits.add(new Edit(comment, "")));
        Set<List<String>> used = usedPaths(outline);
        for (HoconOutline.Field field : outline.fields()) {
            String first = field.path().get(0);
            if (isNodeKey(field.path())) {
                leftOut.add(field.path().get(1));
            } else if (node.hasVariable(first)) {
                leftOut.add(first);
            } else if (isUsed(field.path(), used)) {
                continue;
            }
            edits.add(new Edit(field.whole(), null));
        }
        List<ConfigError> errors = new ArrayList<>();
        for (HoconOutline.Field field : outline.fields()) {
            String value =
                    whole.text().substring(field.value().start(), field.value().end());
            if (!holdsSecret(field, value)
                    || edits.stream()
                            .anyMatch(edit -> covers(edit.span, field.whole().start()))) {
                continue;
            }
            if (isOwnFile || node.has(field.path(), value)) {
                edits.add(new Edit(
                        field.value(), "${" + NodeValues.OWN_FILE + "." + ConfigUtil.joinPath(field.path()) + "}"));
            } else {
                errors.add(NodeValues.writtenSecret(whole.originAt(field.value().start())));
            }
        }
        if (!errors.isEmpty()) throw new InvalidConfiguration(errors);
        return new SharedPart(edited(whole, edits), List.copyOf(leftOut));
    }

    private static boolean isNodeKey(List<String> path) {
        return path.size() > 1 && path.get(0).equals(NodeValues.ROOT) && NodeValues.NODE_KEYS.contains(path.get(1));
    }

    private static boolean holdsSecret(HoconOutline.Field field, String value) {
        boolean isPinCommand = field.path().get(field.path().size() - 1).equals("startup")
                && value.matches("(?is).*CPIN\\s*=\\s*[\\\\\"]*\\d.*");
        return field.hasLiteral() && (field.isSecret() || isPinCommand);
    }

    /**
     * The paths outside the block {@code dataswitch} to which the shared settings lead. A setting that has slipped out
     * of the block stays too, so that it is reported.
     */
    private static Set<List<String>> usedPaths(HoconOutline outline) {
        Set<List<String>> used = new HashSet<>();
        Stream.concat(NodeValues.SHARED_KEYS.stream(), Stream.of(NodeValues.ROOT, "gateways", "routes"))
                .forEach(key -> used.add(List.of(key)));
        for (boolean grew = true; grew; ) {
            grew = false;
            for (HoconOutline.Substitution substitution : outline.substitutions()) {
                if (isUsed(substitution.usedAt(), used) && !isNodeKey(substitution.usedAt())) {
                    grew |= used.add(ConfigUtil.splitPath(substitution.name()));
                }
            }
        }
        return used;
    }

    /** Whether the path is inside a used path, or leads to one. */
    private static boolean isUsed(List<String> path, Set<List<String>> used) {
        return used.stream().anyMatch(other -> {
            int length = Math.min(path.size(), other.size());
            return path.subList(0, length).equals(other.subList(0, length));
        });
    }

    private static boolean covers(HoconOutline.Span span, int index) {
        return span.start() <= index && index < span.end();
    }

    private static MappedText edited(MappedText whole, List<Edit> edits) {
        MappedText.Builder result = new MappedText.Builder();
        MappedText.Builder.Cursor cursor = result.readerOf(whole);
        edits.sort(Comparator.comparingInt(edit -> edit.span.start()));
        for (Edit edit : edits) {
            if (edit.span.start() < cursor.index()) continue; // It lies inside an earlier edit.
            cursor.copyTo(edit.span.start());
            if (edit.replacement == null) cursor.skipField(edit.span.end());
            else cursor.replaceTo(edit.span.end(), edit.replacement);
        }
        cursor.copyTo(whole.text().length());
        return result.build();
    }
}
