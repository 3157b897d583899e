package dataswitch.actors.journal;

/** Steps of one bucket, ready to be stored. Only the start of each array is in use. */
@SuppressWarnings("ArrayRecordComponent") // Copying the arrays would be most of what the journal allocates.
record Block(long serial, long minNs, long maxNs, byte[] steps, int size, int[] tokens, int tokenCount) {
    long bucket() {
        return StepLayout.bucketOf(minNs);
    }

    int memoryBytes() {
        return steps.length + tokens.length * Integer.BYTES;
    }
}
