package dataswitch.config.hocon;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.SourceLocation;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The parser's errors, reworded. Its messages quote keys, tokens and whole blocks, and in a file that does not parse,
 * any of those may be secret. So a message is never shown: it only selects the first constant that matches.
 */
enum SyntaxError {
    OPEN_QUOTE(
            "unescaped newline|quote was still open|string was still open",
            "a quote is not closed",
            "End the value with a double quote, and write \\\" for one inside it."),
    ESCAPE(
            "backslash|\\\\u escape",
            "a value in quotes has a control character, or a backslash that starts no escape",
            "Write \\\\ for a backslash, and \\t for a tab."),
    RESERVED(
            "Reserved character|' not followed by ",
            "one of $ + ` ^ ? ! @ * & \\ stands outside quotes",
            "Put the whole value in double quotes."),
    SUBSTITUTION(
            "Substitution \\$\\{|path expression|Invalid path|adjacent period",
            "a key, or the name in a ${...}, is malformed",
            "Check its dots and braces, and put a value with ${ in it in double quotes."),
    CYCLE("cycle of substitutions", "a ${...} depends on itself", "Give one of them a plain value."),
    MIXED(
            "Cannot concatenate",
            "a value is joined to a block or a list",
            "Put a comma between settings, and a value with { or [ in it in double quotes."),
    NO_SEPARATOR(
            "may not be followed by token",
            "a key here, or at the end of the line before, has no = after it",
            "Write key = value, and put a value with a comma in it in double quotes."),
    UNCLOSED(
            "end of file",
            "the file ends inside a block, a list or a setting",
            "Check that braces and brackets pair up. Outside quotes, # and // hide the rest of their line."),
    UNOPENED(
            "unbalanced close brace|trailing tokens",
            "a } or ] closes nothing",
            "Check that braces and brackets pair up, and put a value with one in it in double quotes."),
    NO_VALUE(
            "Expecting a value",
            "a value is missing, or starts with punctuation",
            "Write one, in double quotes if it has punctuation."),
    RUNS_ON(
            "or a comma|List should have",
            "a value is followed by something other than a comma or the end of its block or list",
            "Check commas, braces and brackets, and put a value with : or = in it in double quotes."),
    INCLUDE("include", "an include is malformed", "Write include \"other.conf\"."),
    OTHER(
            "",
            "this is not a key with a value",
            "Check that braces, brackets and quotes pair up, and quote any value with : * @ or # in it.");

    private final Pattern messagePattern;
    private final String problem;
    private final String cure;

    SyntaxError(String messagePattern, String problem, String cure) {
        this.messagePattern = Pattern.compile(messagePattern);
        this.problem = problem;
        this.cure = cure;
    }

    static ConfigError error(SourceLocation origin, String parsersMessage) {
        SyntaxError kind = Stream.of(values())
                .filter(it -> it.messagePattern.matcher(parsersMessage).find())
                .findFirst()
                .orElse(OTHER);
        return new ConfigError(origin, "syntax error: " + kind.problem, kind.cure);
    }
}
