/** What clients send and receive, and its one JSON form for HTTP, WebSocket, webhooks and MQTT. */
@NullMarked
package dataswitch.streams.app;

import org.jspecify.annotations.NullMarked;
