package dataswitch.actors.journal;

/**
 * The bytes of the steps in a block. A step refers to earlier steps of its block, and to nothing else. Numbers are
 * Kryo's variable-length integers.
 *
 * <pre> step    tag (kind, HAS_*), issuer, id's time minus the previous step's, [copy], microseconds since, [ends],
 * [detail] issuer  a slot; with NEW_SLOT, the 8 bytes that are in the slot from now on word    a slot; with NEW_SLOT,
 * the string that is in the slot from now on ends    flags, [gateway, application word, gateway, application word,
 * lifetime], [source], [destination], [named], size detail  flags, [word], [note word], [reference], [link word],
 * [count], [report within], [length, body] </pre>
 */
final class StepLayout {
    static final int KIND_BITS = 0x1F;
    static final int HAS_COPY = 0x20;
    static final int HAS_ENDS = 0x40;
    static final int HAS_DETAIL = 0x80;

    static final int SLOTS = 32;
    static final int NEW_SLOT = 0x80;

    static final int NEW_ROUTE = 1;
    static final int HAS_SOURCE = 2;
    static final int NEW_SOURCE = 4;
    static final int HAS_DESTINATION = 8;
    static final int NEW_DESTINATION = 16;
    static final int HAS_NAMED = 32;

    static final int HAS_WORD = 1;
    static final int HAS_NOTE = 2;
    static final int HAS_REFERENCE = 4;
    static final int HAS_LINK = 8;
    static final int HAS_COUNT = 16;
    static final int HAS_REPORT_WITHIN = 32;
    static final int HAS_BODY = 64;

    private static final int BUCKET_SHIFT = 34;

    private StepLayout() {}

    /** All steps of a telegram are filed under the bucket of the time in its id, on every node. */
    static long bucketOf(long epochNs) {
        return epochNs >> BUCKET_SHIFT;
    }

    static long startOf(long bucket) {
        return bucket << BUCKET_SHIFT;
    }
}
