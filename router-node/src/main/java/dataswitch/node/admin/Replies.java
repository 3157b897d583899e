package dataswitch.node.admin;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What each member of the cluster said to one question. */
public record Replies<A>(List<Reply<A>> all) {
    /** {@code standing} is its status in the cluster. There is no answer from one that gave none in time. */
    public record Reply<A>(String node, String standing, boolean isSelf, Optional<A> answer) {}

    public Stream<A> answers() {
        return all.stream().flatMap(reply -> reply.answer.stream());
    }

    /** The nodes whose part is missing. */
    public List<String> silent() {
        return all.stream()
                .filter(reply -> reply.answer.isEmpty())
                .map(Reply::node)
                .toList();
    }
}
