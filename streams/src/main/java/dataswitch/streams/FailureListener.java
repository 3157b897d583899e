package dataswitch.streams;

/** Is told of a fault in the switch's own code, by the part that caught the fault and carries on. */
@FunctionalInterface
public interface FailureListener {
    void onFailure(Throwable cause);
}
