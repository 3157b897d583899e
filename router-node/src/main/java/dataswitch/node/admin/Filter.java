package dataswitch.node.admin;

/**
 * What an operator is looking for. Each part may be empty.
 *
 * @param subscriber an address, a pattern, a name or an {@code @group} from the directory, as the source or the
 *     destination
 * @param gateway as in the metrics
 */
public record Filter(String subscriber, String gateway, String reason) {
    public static final Filter ALL = new Filter("", "", "");
}
