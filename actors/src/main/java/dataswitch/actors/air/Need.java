package dataswitch.actors.air;

/** Why a radio needs a command, with the most urgent reason first. */
enum Need {
    SLOW_DOWN,
    /** The radio lacks this trigger. */
    FIRST,
    SPEED_UP,
    RESEND,
    /** Its timer runs together with too many others, and is to be started again. */
    NEW_PHASE,
    NONE
}
