package dataswitch.node.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.StringReader;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * An MLP client whose password is its id backwards. Every document that it receives must be valid under the public DTD.
 */
public record MlpClient(int port, String client) {
    private static final Path DTD =
            Path.of(System.getProperty("root.dir"), "..", "shared", "vectors", "mlp-3.2-compatible.dtd");

    public String password() {
        return new StringBuilder(client).reverse().toString();
    }

    public String envelope(String request) {
        return """
                <?xml version="1.0"?>
                <!DOCTYPE svc_init SYSTEM "MLP_SVC_INIT_320.DTD">
                <svc_init ver="3.2.0"><hdr><client><id>%s</id><pwd>%s</pwd></client></hdr>%s</svc_init>
                """.formatted(client, password(), request);
    }

    public Document ask(String request) {
        return post(envelope(request));
    }

    public Document post(String document) {
        Http answer = Http.send(port, "/mlp", document, Map.of());
        assertThat(answer.status()).as(answer.body()).isEqualTo(200);
        return new Document(answer.body());
    }

    public static String msids(String... radios) {
        return Stream.of(radios).map(radio -> "<msid>" + radio + "</msid>").collect(joining("", "<msids>", "</msids>"));
    }

    public static String range(String first, String last) {
        return "<msid_range><start_msid><msid>" + first + "</msid></start_msid><stop_msid><msid>" + last
                + "</msid></stop_msid></msid_range>";
    }

    /** Returns the {@code req_id}. */
    public String subscribe(String content) {
        Document answer = ask("<tlrr>" + content + "</tlrr>");
        assertThat(answer.at("//req_id")).as(answer.text).isNotEmpty();
        return answer.at("//req_id");
    }

    public Document stop(String id) {
        return ask("<tlrsr><req_id>" + id + "</req_id></tlrsr>");
    }

    /** A document from the server. */
    public static final class Document {
        private final String text;
        private final org.w3c.dom.Document tree;

        public Document(String text) {
            this.text = text;
            try {
                DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
                factory.setValidating(Files.exists(DTD));
                DocumentBuilder builder = factory.newDocumentBuilder();
                builder.setEntityResolver((id, url) ->
                        new InputSource(new StringReader(Files.exists(DTD) ? Files.readString(DTD, ISO_8859_1) : "")));
                builder.setErrorHandler(new DefaultHandler() {
                    @Override
                    public void error(SAXParseException invalid) throws SAXParseException {
                        throw invalid;
                    }
                });
                tree = builder.parse(
                        new InputSource(new StringReader(text.replace("?><gem", "?><!DOCTYPE gem SYSTEM 'mlp'><gem"))));
            } catch (IOException | SAXException | javax.xml.parsers.ParserConfigurationException e) {
                throw new AssertionError(text, e);
            }
        }

        public String at(String path) {
            try {
                return XPathFactory.newDefaultInstance().newXPath().evaluate(path, tree);
            } catch (XPathExpressionException e) {
                throw new AssertionError(e);
            }
        }

        /** Returns the first result code, or an empty string. */
        public String result() {
            return at("//result/@resid");
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** A client's own server, to which reports are pushed. */
    public static final class Inbox implements AutoCloseable {
        private final BlockingQueue<String> pushed = new LinkedBlockingQueue<>();
        private final AtomicInteger toRefuse = new AtomicInteger();
        private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);

        public Inbox() throws IOException {
            server.createContext("/", exchange -> {
                String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
                boolean refused = toRefuse.getAndUpdate(left -> Math.max(0, left - 1)) > 0;
                if (!refused) pushed.add(body);
                exchange.sendResponseHeaders(refused ? 503 : 200, -1);
                exchange.close();
            });
            server.start();
        }

        public String url() {
            return "http://127.0.0.1:" + server.getAddress().getPort() + "/mlp";
        }

        public void refuseNext() {
            toRefuse.incrementAndGet();
        }

        public Document next() throws InterruptedException {
            String body = pushed.poll(60, SECONDS);
            assertThat(body).as("a pushed report").isNotNull();
            return new Document(body);
        }

        public void clear() {
            pushed.clear();
        }

        @Override
        public void close() {
            server.stop(0);
        }
    }
}
