package dataswitch.actors.mlp;

import dataswitch.config.location.MlpClient;
import dataswitch.protocol.Bytes;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Where reports are pushed, and the credentials that the switch sends with them. */
record PushAddress(Optional<URI> url, Optional<Xml> credentials) {
    static PushAddress of(Xml request) {
        return new PushAddress(
                request.find("pushaddr")
                        .map(address -> url(address.require("url").text())),
                request.find("pushaddr", "id")
                        .map(id -> Xml.of(
                                "client",
                                Stream.concat(
                                                Stream.of(Xml.text("id", id.text())),
                                                request
                                                        .find("pushaddr", "pwd")
                                                        .map(pwd -> Xml.text("pwd", pwd.text()))
                                                        .stream())
                                        .toList())));
    }

    private static URI url(String text) {
        try {
            return new URI(text);
        } catch (URISyntaxException e) {
            throw MlpResultCode.FORMAT_ERROR.because("pushaddr url");
        }
    }

    /**
     * Returns the requested URL, or else the client's first {@code push-to} URL. Empty if the client may not use it.
     */
    Optional<URI> allowedFor(MlpClient client) {
        return url.or(() -> client.pushTo().stream().findFirst()).filter(client::mayPushTo);
    }

    URI require(MlpClient client) {
        return allowedFor(client)
                .orElseThrow(() -> url.isPresent()
                        ? MlpResultCode.INVALID_PROTOCOL_ELEMENT_VALUE.because(
                                "pushaddr is not among the client's push-to addresses")
                        : MlpResultCode.SYNTAX_ERROR.because(
                                "there is no pushaddr, and the client has no push-to address"));
    }

    Bytes envelope(Xml report) {
        List<Xml> parts = new ArrayList<>();
        credentials.ifPresent(client -> parts.add(Xml.of("hdr", client).with("ver", MlpService.VERSION)));
        parts.add(report.with("ver", MlpService.VERSION));
        return XmlCodec.write(Xml.of("svc_result", parts).with("ver", MlpService.VERSION));
    }
}
