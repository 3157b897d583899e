package dataswitch.node.accept;

import dataswitch.node.admin.StepView;
import java.util.List;

/** How one test ended. The evidence is the steps that the switch saw, and the remarks are the tries that went wrong. */
public record Verdict(AcceptanceCase acceptanceCase, Mark mark, List<StepView> evidence, List<String> remarks) {
    /** The words of the form. */
    public enum Mark {
        PASSED("Complies"),
        /** The link gives no reports, or none came. */
        UNCONFIRMED("Left the switch; its arrival is for the witness to confirm"),
        FAILED("Does not comply");

        private final String words;

        Mark(String words) {
            this.words = words;
        }

        public String words() {
            return words;
        }
    }
}
