package dataswitch.streams.app.mqtt;

import static java.util.Objects.requireNonNullElse;

import com.hivemq.client.mqtt.exceptions.MqttEncodeException;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5DisconnectException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import com.hivemq.client.mqtt.mqtt5.message.connect.connack.Mqtt5ConnAckReasonCode;
import dataswitch.protocol.Words;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Interprets the library's exceptions. The broker's own texts are left out, since they could quote a secret. */
final class BrokerErrors {
    private BrokerErrors() {}

    static String describe(Throwable failure) {
        if (failure instanceof Mqtt5ConnAckException e) {
            return "the broker has refused the connection: "
                    + Words.of(e.getMqttMessage().getReasonCode());
        }
        if (failure instanceof Mqtt3ConnAckException e) {
            return "the broker has refused the connection: "
                    + Words.of(e.getMqttMessage().getReturnCode());
        }
        if (failure instanceof Mqtt5DisconnectException e) {
            return "the connection was ended: " + Words.of(e.getMqttMessage().getReasonCode());
        }
        if (failure instanceof Mqtt5PubAckException e) {
            return Words.of(e.getMqttMessage().getReasonCode());
        }
        if (failure instanceof SSLException) return "TLS has failed: " + failure.getMessage();
        if (failure.getCause() != null) return describe(failure.getCause());
        return requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
    }

    static boolean isVersion5Refused(@Nullable Throwable failure) {
        if (failure instanceof Mqtt5ConnAckException e) {
            return e.getMqttMessage().getReasonCode() == Mqtt5ConnAckReasonCode.UNSUPPORTED_PROTOCOL_VERSION;
        }
        return failure != null && isVersion5Refused(failure.getCause());
    }

    /** Whether a message is over the size that the broker has announced. */
    static boolean isTooLarge(@Nullable Throwable failure) {
        return failure != null && (failure instanceof MqttEncodeException || isTooLarge(failure.getCause()));
    }
}
