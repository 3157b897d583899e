package dataswitch.loadtest.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Subscriber;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.Base64;

/** Posts telegrams to the switch's address for clients, each with the token of its sender. */
final class ClientPoster implements BlockingSender.BlockingSend {
    private static final int TIMEOUT_MS = 20_000;

    private final TestEndpoint.Clients clients;

    ClientPoster(TestEndpoint.Clients clients) {
        this.clients = clients;
    }

    @Override
    public boolean send(Subscriber sender, Bytes telegram) throws IOException {
        String token = clients.tokens().get(sender.toString());
        if (token == null) return false;
        HttpURLConnection connection = (HttpURLConnection) URI.create("http://" + clients.endpoint() + "/v1/telegrams")
                .toURL()
                .openConnection(Proxy.NO_PROXY);
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(TIMEOUT_MS);
        connection.setReadTimeout(TIMEOUT_MS);
        connection.setRequestProperty("Authorization", "Bearer " + token);
        connection.setRequestProperty("Content-Type", "application/json");
        connection.setDoOutput(true);
        byte[] body = jsonOf(telegram).getBytes(UTF_8);
        // Without streaming, the JDK repeats a POST that got no answer.
        connection.setFixedLengthStreamingMode(body.length);
        try (OutputStream out = connection.getOutputStream()) {
            out.write(body);
        }
        boolean isAccepted = connection.getResponseCode() == HttpURLConnection.HTTP_ACCEPTED;
        try (InputStream answer = isAccepted ? connection.getInputStream() : connection.getErrorStream()) {
            if (answer != null) answer.transferTo(OutputStream.nullOutputStream());
        }
        return isAccepted;
    }

    private static String jsonOf(Bytes telegram) {
        String to = "";
        Bytes body = telegram;
        if (HeaderCodec.split(telegram) instanceof HeaderCodec.Split header) {
            String subscriber =
                    header.subscriber().text(UTF_8).replace("\\", "\\\\").replace("\"", "\\\"");
            to = "\"to\": \"" + subscriber + " " + header.port() + "\", ";
            body = header.body();
        }
        return "{" + to + "\"base64\": \"" + Base64.getEncoder().encodeToString(body.toArray()) + "\"}";
    }
}
