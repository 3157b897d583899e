package dataswitch.streams.app.webhook;

import static java.util.stream.Collectors.joining;

import dataswitch.config.client.WebhookSettings;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Bytes;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Signs a request as in Standard Webhooks: HMAC-SHA256 over the id, the time and the body, with a point between them.
 */
final class WebhookSignature {
    private static final String ALGORITHM = "HmacSHA256";

    private WebhookSignature() {}

    /** Returns the header {@code webhook-signature}, which has one signature for each secret. */
    static String of(List<Secret> secrets, String id, long epochS, Bytes body) {
        byte[] content = Bytes.utf8(id + "." + epochS + ".").concat(body).toArray();
        return secrets.stream()
                .map(secret -> "v1," + Base64.getEncoder().encodeToString(sign(WebhookSettings.keyOf(secret), content)))
                .collect(joining(" "));
    }

    private static byte[] sign(byte[] key, byte[] content) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key, ALGORITHM));
            return mac.doFinal(content);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has " + ALGORITHM, e);
        }
    }
}
