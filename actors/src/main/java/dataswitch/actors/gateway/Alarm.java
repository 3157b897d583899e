package dataswitch.actors.gateway;

import dataswitch.actors.location.PositionRecord;
import dataswitch.protocol.TelegramId;

/**
 * One report of an emergency, as it has arrived at this node.
 *
 * @param index the report's place in its telegram, which may hold reports of several units
 * @param report has no fix if the alarm is a status
 * @param detail words for an operator
 */
public record Alarm(TelegramId telegramId, int index, PositionRecord report, Source source, String detail) {
    /** What kind of telegram has reported the emergency. */
    public enum Source {
        LOCATION,
        STATUS
    }
}
