package dataswitch.config.transport.app;

import dataswitch.config.client.WebhookSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.location.MlpClient;
import dataswitch.config.transport.carrier.CarrierLinkReader;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Reads a client's {@code webhook}. An error never quotes the address, which may hold a key. */
final class WebhookReader {
    private static final int MIN_KEY_BYTES = 16;

    private WebhookReader() {}

    static Optional<WebhookSettings> read(Section webhook) {
        boolean tlsIsOff = webhook.get("tls").flatMap(Value::onOff).equals(Optional.of(false));
        Optional<URI> url =
                webhook.require("url", "url = \"https://cad.example/in\"").flatMap(it -> url(it, tlsIsOff));
        WebhookSettings.Format format = webhook.get("format")
                .flatMap(it -> it.choice(WebhookSettings.Format.class))
                .orElse(WebhookSettings.Format.JSON);
        List<Secret> secrets = (format == WebhookSettings.Format.JSON
                        ? webhook.require("secret", "secret = ${CAD_SECRET}")
                        : webhook.get("secret"))
                .flatMap(list -> list.listOf(WebhookReader::secret))
                .orElse(List.of());
        Optional<Path> authority = webhook.only(
                        url.map(WebhookReader::isHttps).orElse(true), "ca-file", "it needs an https address")
                .flatMap(CarrierLinkReader::authority);
        Duration timeout = new CarrierLinkReader(webhook).duration("timeout", 15);
        webhook.rejectUnknownKeys();
        return url.map(it -> new WebhookSettings(it, format, secrets, authority, timeout));
    }

    private static Optional<URI> url(Value written, boolean tlsIsOff) {
        return written.text()
                .flatMap(text -> parse(text)
                        .or(() -> written.fault(whyInvalid(text), "Write it like \"https://cad.example/in\"."))
                        .flatMap(url -> isHttps(url) || tlsIsOff || RemoteServerSettings.isLoopback(url.getHost())
                                ? Optional.of(url)
                                : written.fault(
                                        "the items would cross the network in the clear",
                                        "Use an https address, or add tls = off to the webhook.")));
    }

    private static String whyInvalid(String url) {
        if (!url.matches("(?is)https?://.*")) return "url does not start with https:// or http://";
        if (url.matches("(?s).*[ \\p{C}].*")) return "url has a space or an invisible character";
        if (url.matches("\\w+://[^/?#@]*[_\\P{ASCII}][^/?#@]*([/?#].*)?")) {
            return "url has a host name with other characters than a to z, digits, - and .";
        }
        return "url is not an http or https address without a login";
    }

    private static Optional<URI> parse(String text) {
        try {
            return Optional.of(new URI(text)).filter(MlpClient::isPlainHttp);
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }

    private static boolean isHttps(URI url) {
        return url.getScheme().equalsIgnoreCase("https");
    }

    private static Optional<Secret> secret(Value written) {
        return written.text()
                .flatMap(text -> isSecret(text)
                        ? Optional.of(new Secret(text))
                        : written.fault(
                                "a webhook's secret is whsec_ and then " + MIN_KEY_BYTES + " or more bytes in base64",
                                "Make one with: echo whsec_$(openssl rand -base64 32)"));
    }

    private static boolean isSecret(String text) {
        try {
            return text.startsWith(WebhookSettings.SECRET_PREFIX)
                    && WebhookSettings.keyOf(new Secret(text)).length >= MIN_KEY_BYTES;
        } catch (IllegalArgumentException notBase64) {
            return false;
        }
    }
}
