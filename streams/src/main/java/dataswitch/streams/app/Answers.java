package dataswitch.streams.app;

import dataswitch.protocol.Bytes;
import java.util.ArrayList;
import java.util.List;

/** The JSON of the switch's answers to a client's messages. */
public final class Answers {
    private Answers() {}

    /** An empty {@code reference} is left out. */
    public static Bytes of(SendResult result, String reference) {
        if (result instanceof SendResult.Refused refused) return of(Problem.of(refused), reference);
        return new JsonWriter()
                .field("type", "accepted")
                .field("id", ((SendResult.Accepted) result).id().toString())
                .field("reference", reference.isEmpty() ? null : reference)
                .end();
    }

    /** {@code type} is a relative URI to RFC 9457, and tells a problem from an item on a stream. */
    public static Bytes of(Problem problem, String reference) {
        JsonWriter json = new JsonWriter()
                .field("type", "problem")
                .field("status", problem.status())
                .field("reason", problem.reason())
                .field("detail", problem.detail())
                .field("id", problem.id() == null ? null : problem.id().toString())
                .field("reference", reference.isEmpty() ? null : reference);
        if (problem.isTemporary()) json.field("retry_after", problem.retryAfterS());
        return json.end();
    }

    /** One answer for each telegram, in their order. */
    public static List<Bytes> of(List<Send> sends, List<SendResult> results) {
        List<Bytes> answers = new ArrayList<>(sends.size());
        for (int i = 0; i < sends.size(); i++) {
            answers.add(of(results.get(i), sends.get(i).reference()));
        }
        return answers;
    }
}
