package dataswitch.actors.air;

import dataswitch.actors.location.RadioId;
import java.time.Duration;

/**
 * An application wants a radio's position. The radio may be another application's.
 *
 * @param interval zero if only an accuracy is wanted
 * @param accuracyM how far the radio may move without a report, or zero if only an interval is wanted
 */
public record PositionRequest(String application, RadioId radio, Duration interval, int accuracyM) {}
