package dataswitch.actors.client;

import dataswitch.actors.subscriber.ClientInboxes;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.streams.app.AppChannel;

/**
 * What one gateway of clients keeps across reloads.
 *
 * @param ids guards the order of ids and arrivals, as a lock
 */
public record AppGateway(AppChannel channel, ClientInboxes inboxes, TelegramIds.Sequence ids) {}
