package dataswitch.streams.net;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;

/** A socket that takes in datagrams or connections, as its {@link ChannelReadControl} sees it. */
public interface ListeningSocket {
    EventLoop loop();

    /** Call it on the socket's event loop. */
    void setReading(boolean reading);

    /** Any thread may call. */
    boolean isReading();

    /** Any thread may call. */
    CompletionStage<Done> close();

    /** A socket that Netty reads. */
    record OfNetty(Channel channel) implements ListeningSocket {
        @Override
        public EventLoop loop() {
            return channel.eventLoop();
        }

        @Override
        public void setReading(boolean reading) {
            channel.config().setAutoRead(reading);
        }

        @Override
        public boolean isReading() {
            return channel.config().isAutoRead();
        }

        @Override
        public CompletionStage<Done> close() {
            return NettyFutures.closed(channel);
        }
    }
}
