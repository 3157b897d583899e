package dataswitch.node.http;

import java.net.InetAddress;
import java.util.function.Supplier;
import org.apache.pekko.http.javadsl.model.AttributeKeys;
import org.apache.pekko.http.javadsl.model.RemoteAddress;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.server.AllDirectives;
import org.apache.pekko.http.javadsl.server.Route;

/** Who may use the API: programs on this machine. */
final class Access extends AllDirectives {
    /** The Host header must name this machine too, or a page in a browser here could read the API by DNS rebinding. */
    Route guard(Supplier<Route> inner) {
        return extractRequest(request -> {
            boolean fromHere = request.getAttribute(AttributeKeys.remoteAddress)
                    .flatMap(RemoteAddress::getAddress)
                    .filter(InetAddress::isLoopbackAddress)
                    .isPresent();
            boolean toHere = request.getUri().getHost().address().matches("(?i)localhost|127(\\.\\d+){3}|\\[?::1]?");
            return fromHere && toHere
                    ? inner.get()
                    : complete(Answers.error(StatusCodes.FORBIDDEN, "the API answers only on loopback"));
        });
    }
}
