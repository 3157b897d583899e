package dataswitch.node.accept;

import dataswitch.node.admin.StepView;
import java.util.List;

/**
 * The result of one test. {@code evidence} has the steps that the switch saw, and {@code remarks} describes the
 * attempts that failed.
 */
public record Verdict(AcceptanceCase acceptanceCase, Mark mark, List<StepView> evidence, List<String> remarks) {
    /** The possible results, with their wording on the form. */
    public enum Mark {
        PASSED("Complies"),
        /** It left by UDP or by a link without delivery reports, or no report came. */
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
