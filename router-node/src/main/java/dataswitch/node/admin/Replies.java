package dataswitch.node.admin;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The replies of all members of the cluster to one request. */
public record Replies<A>(List<Reply<A>> all) {
    /**
     * {@code standing} is the node's status in the cluster. {@code answer} is empty if the node did not answer in time.
     */
    public record Reply<A>(String node, String standing, boolean isSelf, Optional<A> answer) {}

    public Stream<A> answers() {
        return all.stream().flatMap(reply -> reply.answer.stream());
    }

    /** Returns the nodes that did not answer. */
    public List<String> silent() {
        return all.stream()
                .filter(reply -> reply.answer.isEmpty())
                .map(Reply::node)
                .toList();
    }
}
