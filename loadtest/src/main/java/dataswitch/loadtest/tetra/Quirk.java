package dataswitch.loadtest.tetra;

/** Documented oddities of real radios, which a simulated radio can copy. */
public enum Quirk {
    /** Prints "> " after the command line of a send. */
    PROMPT,
    /** Answers the first command with error 35, as after leftover bytes. */
    LEFTOVERS,
    /** Puts the lines of a voice call between each command and its answer. */
    VOICE_CALLS,
    /** Writes one byte at a time. */
    DRIBBLE,
    /** Pads data to whole hex digits, as Sepura does, instead of whole bytes. */
    DIGIT_PADDING,
    /** Declares the padded length. */
    PADDED_LENGTH,
    /** Never says whether a message was transmitted. */
    NO_LATE_RESULT,
    /** Loses every third send to a collision: OK, error 42, and a failed result. */
    COLLISIONS,
    /** Refuses to pass text messages to both the host and its own screen. */
    ONE_PROFILE,
    /** Ends each received text with the sender's identity. */
    IDENTITY_TAIL,
    /** Handsets answer with short reports where they may. */
    SHORT_REPORTS,
    /** Names the path of each incoming message in direct mode. */
    TELLS_PATH,
    /** Sends only to groups in direct mode. */
    GROUPS_ONLY,
    /** Dimetra: writes +CMT with three fields and a blank line, as the vendor's slide on the syntax does. */
    SLIDE_SYNTAX
}
