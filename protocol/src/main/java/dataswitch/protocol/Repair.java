package dataswitch.protocol;

/** What the switch has done to read a message that was not quite right. Later releases may add kinds. */
public enum Repair {
    REPLACED_CHARACTERS(
            "bytes that are no character were replaced",
            "Check the link's default-alphabet or the sender's character set."),
    GUESSED_CHARSET("the character set was guessed", "Have the sender name a character set that exists."),
    REPAIRED_STRUCTURE(
            "a damaged structure or encoding was read as far as possible", "Show the sender's maker a capture."),
    SKIPPED_PART("a damaged part was left out", "Show the sender's maker a capture."),
    REPAIRED_ADDRESS("an address was not in its proper form", "Check the link's settings for addresses."),
    CORRECTED_DATE("a date that was 1,024 weeks behind was corrected", "Update the GPS receiver's firmware.");

    private final String description;
    private final String cure;

    Repair(String description, String cure) {
        this.description = description;
        this.cure = cure;
    }

    public String description() {
        return description;
    }

    public String cure() {
        return cure;
    }

    @Override
    public String toString() {
        return Words.of(this);
    }
}
