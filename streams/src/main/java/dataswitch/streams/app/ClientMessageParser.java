package dataswitch.streams.app;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.ReferenceTag;
import dataswitch.protocol.Texts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a client's JSON. An unknown field is an error, because a misspelt {@code to} would send the telegram
 * elsewhere.
 */
public final class ClientMessageParser {
    public static final int MAX_MESSAGE_BYTES = 1 << 20;
    public static final int MAX_BATCH = 1000;
    private static final int MAX_QUOTED_LENGTH = 40;
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .build();

    private static final class BadMessage extends Exception {
        private static final long serialVersionUID = 1;
        private final DropReason reason;

        BadMessage(String detail) {
            this(DropReason.MALFORMED, detail);
        }

        BadMessage(DropReason reason, String detail) {
            super(detail, null, false, false);
            this.reason = reason;
        }
    }

    /** The fields of one object. A field whose value is null counts as absent. */
    private static final class Fields {
        @Nullable
        String type;

        @Nullable
        String to;

        @Nullable
        String text;

        @Nullable
        String base64;

        @Nullable
        String reference;

        @Nullable
        String token;

        @Nullable
        Boolean receipt;

        @Nullable
        List<String> ids;
    }

    private final JsonParser json;
    private Fields fields = new Fields();
    private String place = "";

    private ClientMessageParser(JsonParser json) {
        this.json = json;
    }

    public static ClientMessage parse(byte[] message) {
        try (JsonParser json = JSON.createParser(message)) {
            return new ClientMessageParser(json).readAll();
        } catch (JsonProcessingException e) {
            // Jackson's own message would quote the telegram.
            JsonLocation at = e.getLocation();
            return new ClientMessage.Invalid(
                    Problem.malformed("This is not valid JSON"
                            + (at == null
                                    ? "."
                                    : ", at line " + at.getLineNr() + " and column " + at.getColumnNr() + ".")),
                    "");
        } catch (IOException e) {
            return new ClientMessage.Invalid(Problem.malformed("The JSON is not in UTF-8."), "");
        }
    }

    private ClientMessage readAll() throws IOException {
        try {
            ClientMessage message = json.nextToken() == JsonToken.START_ARRAY ? readBatch() : readObject();
            if (json.nextToken() != null) throw new BadMessage("More follows the JSON. Write a batch as a list.");
            return message;
        } catch (BadMessage e) {
            int status = e.reason == DropReason.TOO_LONG ? 413 : 400;
            return new ClientMessage.Invalid(
                    new Problem(status, e.reason.toString(), place + e.getMessage()),
                    requireNonNullElse(fields.reference, ""));
        }
    }

    private ClientMessage readBatch() throws IOException, BadMessage {
        List<Send> sends = new ArrayList<>();
        try {
            while (json.nextToken() != JsonToken.END_ARRAY) {
                if (sends.size() == MAX_BATCH) {
                    throw new BadMessage(DropReason.TOO_LONG, "A batch has at most " + MAX_BATCH + " telegrams.");
                }
                if (!(readObject() instanceof ClientMessage.Sends one)) {
                    throw new BadMessage("A batch holds only telegrams.");
                }
                sends.addAll(one.all());
            }
        } catch (BadMessage e) {
            place = "Nothing was sent, because of element " + sends.size() + ". ";
            throw e;
        }
        if (sends.isEmpty()) throw new BadMessage("The batch is empty.");
        return new ClientMessage.Sends(sends, true);
    }

    private ClientMessage readObject() throws IOException, BadMessage {
        fields = new Fields();
        if (json.currentToken() != JsonToken.START_OBJECT) {
            throw new BadMessage("Write a JSON object, such as {\"to\": \"7034 130\", \"text\": \"Hello\"}.");
        }
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) readField(name);
        String type =
                requireNonNullElse(fields.type, fields.ids != null ? "ack" : fields.token != null ? "auth" : "send");
        return switch (type) {
            case "send", "telegram" -> new ClientMessage.Sends(List.of(toSend()), false);
            case "ack" -> new ClientMessage.Ack(onlyField(fields.ids, "ids"));
            case "auth" -> new ClientMessage.Auth(new Secret(onlyField(fields.token, "token")));
            default -> throw new BadMessage("type must be send, ack or auth.");
        };
    }

    private void readField(String name) throws IOException, BadMessage {
        if (json.nextToken() == JsonToken.VALUE_NULL) return;
        switch (name) {
            case "type" -> fields.type = string(name, fields.type);
            case "to" -> fields.to = string(name, fields.to);
            case "text" -> fields.text = string(name, fields.text);
            case "base64" -> fields.base64 = string(name, fields.base64);
            case "token" -> fields.token = string(name, fields.token);
            case "reference" -> fields.reference = checkedReference(string(name, fields.reference));
            case "ids" -> fields.ids = ids();
            case "receipt" -> {
                if (!json.currentToken().isBoolean()) throw new BadMessage("receipt must be true or false.");
                fields.receipt = json.getBooleanValue();
            }
            default ->
                throw new BadMessage("There is no field \""
                        + Texts.printable(Bytes.utf8(name.substring(0, Math.min(name.length(), MAX_QUOTED_LENGTH))))
                        + "\". A telegram has to, text or base64, reference and receipt.");
        }
    }

    private String string(String name, @Nullable String earlier) throws IOException, BadMessage {
        if (earlier != null) throw new BadMessage(name + " is given twice.");
        if (json.currentToken() != JsonToken.VALUE_STRING) throw new BadMessage(name + " must be a string.");
        String text = json.getText();
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            if (Character.getType(text.codePointAt(i)) == Character.SURROGATE) {
                throw new BadMessage(name + " holds half of a surrogate pair.");
            }
        }
        return text;
    }

    private static String checkedReference(String reference) throws BadMessage {
        if (reference.length() <= ReferenceTag.MAX_REFERENCE_LENGTH) return reference;
        throw new BadMessage("reference has at most " + ReferenceTag.MAX_REFERENCE_LENGTH + " characters.");
    }

    private List<String> ids() throws IOException, BadMessage {
        List<String> ids = new ArrayList<>();
        if (json.currentToken() != JsonToken.START_ARRAY) throw new BadMessage("ids must be a list.");
        while (json.nextToken() != JsonToken.END_ARRAY) {
            if (ids.size() == ClientExchange.WINDOW) {
                throw new BadMessage(DropReason.TOO_LONG, "ids has at most " + ClientExchange.WINDOW + " elements.");
            }
            ids.add(string("Each of ids", null));
        }
        return ids;
    }

    private <T> T onlyField(@Nullable T value, String name) throws BadMessage {
        if (value == null) throw new BadMessage(name + " is missing.");
        if (fields.to != null || fields.text != null || fields.base64 != null) {
            throw new BadMessage(name + " cannot be in the same object as a telegram.");
        }
        return value;
    }

    private Send toSend() throws BadMessage {
        if (fields.ids != null || fields.token != null) throw new BadMessage("A telegram has no ids and no token.");
        return new Send(
                fields.to == null ? Bytes.EMPTY : header(fields.to),
                body(),
                requireNonNullElse(fields.reference, ""),
                requireNonNullElse(fields.receipt, fields.reference != null));
    }

    private Bytes body() throws BadMessage {
        if (fields.text != null && fields.base64 == null) return Bytes.utf8(fields.text);
        if (fields.text != null || fields.base64 == null) throw new BadMessage("Give either text or base64.");
        try {
            // Some encoders break their lines, or use the URL-safe alphabet.
            String plain = fields.base64
                    .replace("\r", "")
                    .replace("\n", "")
                    .replace('-', '+')
                    .replace('_', '/');
            return Bytes.wrap(Base64.getDecoder().decode(plain));
        } catch (IllegalArgumentException e) {
            throw new BadMessage("base64 is not valid base64.");
        }
    }

    private static Bytes header(String to) throws BadMessage {
        String address = to.strip();
        Bytes header = Bytes.utf8(address.startsWith("<") ? address : "<" + address + ">");
        if (HeaderCodec.length(header) == header.size()) return header;
        throw new BadMessage(
                DropReason.BAD_ADDRESS, "to must be a subscriber, one space and a port, as in \"7034 130\".");
    }
}
