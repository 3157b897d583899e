package dataswitch.config.directory;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.List;
import java.util.regex.Pattern;

/** How one kind of address is written in the directory. Kinds that are only digits implement {@link NumberRules}. */
public interface AddressRules {
    /**
     * The words for this kind of address in error messages.
     *
     * @param noun as an item of a list, such as "mailbox"
     * @param phrase as the end of "... is not", such as "a mailbox"
     * @param cure how to write a valid address
     */
    record Wording(String noun, String phrase, String cure) {}

    Service service();

    /** Other words than the service's own name that select it in the {@code service} column, in lower case. */
    List<String> serviceAliases();

    /** Matches the headings of a column of these addresses, once they are reduced to letters in lower case. */
    Pattern headings();

    Wording wording();

    /** Whether the text can only be meant as this kind of address, valid or not. At most one kind may say so. */
    default boolean isImpliedBy(String text) {
        return false;
    }

    default Subscriber parse(String text) throws BadField {
        Subscriber subscriber = service().subscriber(Bytes.utf8(text));
        if (subscriber == null) throw invalid(text);
        return subscriber;
    }

    default BadField invalid(String text) {
        return new BadField(
                Fields.quoted(text) + " is not " + wording().phrase(), wording().cure());
    }
}
