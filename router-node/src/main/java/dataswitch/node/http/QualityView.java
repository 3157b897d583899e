package dataswitch.node.http;

import dataswitch.actors.location.LocationEvent;
import dataswitch.actors.location.Timeliness;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.node.admin.EndpointView;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The quality that an application has had in a cell, as the API shows it. A figure is null while nothing is known.
 *
 * @param worstRadio null if all its radios are on time
 */
record QualityView(
        @Nullable Shares timeliness,
        @Nullable EndpointView worstRadio,
        double worstSuccess,
        @Nullable Double errorM,
        @Nullable Double estimateErrorM) {
    /** The share of the reports in each class. */
    record Shares(double early, double onTime, double delayed, double late, double obsolete) {}

    static QualityView of(LocationEvent.Quality quality, SwitchSettings settings, Principal principal) {
        Function<Timeliness, Double> share = it -> rounded(quality.shares().getOrDefault(it, 0.0), 3);
        boolean isJudged = !quality.shares().isEmpty();
        // The scheduler publishes an error of 0 until it has had two fixes to compare.
        boolean hasErrors = isJudged || quality.errorM() > 0 || quality.estimateErrorM() > 0;
        return new QualityView(
                isJudged
                        ? new Shares(
                                share.apply(Timeliness.EARLY),
                                share.apply(Timeliness.ON_TIME),
                                share.apply(Timeliness.DELAYED),
                                share.apply(Timeliness.LATE),
                                share.apply(Timeliness.OBSOLETE))
                        : null,
                quality.worstRadio()
                        .map(radio -> EndpointView.of(radio, settings, principal))
                        .orElse(null),
                rounded(quality.worstSuccess(), 3),
                hasErrors ? rounded(quality.errorM(), 1) : null,
                hasErrors ? rounded(quality.estimateErrorM(), 1) : null);
    }

    private static Double rounded(double value, int places) {
        return PositionView.rounded(value, places).doubleValue();
    }
}
