package dataswitch.actors.mlp;

import com.ctc.wstx.api.InvalidCharHandler;
import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.api.WstxOutputProperties;
import dataswitch.protocol.Bytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;

/** Reads and writes documents. A DOCTYPE is skipped, so no entity is ever declared and nothing is ever loaded. */
final class XmlCodec {
    private static final int MAX_DEPTH = 24;
    private static final int MAX_ELEMENTS = 50_000;
    private static final int MAX_ATTRIBUTES = 16;

    // Both factories are Woodstox's. Any other implementation would refuse the settings below.
    private static final XMLInputFactory READERS = XMLInputFactory.newFactory();
    private static final XMLOutputFactory WRITERS = XMLOutputFactory.newFactory();

    static {
        READERS.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        READERS.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        READERS.setProperty(org.codehaus.stax2.XMLInputFactory2.P_LAZY_PARSING, false);
        READERS.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, MAX_DEPTH);
        READERS.setProperty(WstxInputProperties.P_MAX_ELEMENT_COUNT, MAX_ELEMENTS);
        READERS.setProperty(WstxInputProperties.P_MAX_ATTRIBUTES_PER_ELEMENT, MAX_ATTRIBUTES);
        WRITERS.setProperty(
                WstxOutputProperties.P_OUTPUT_INVALID_CHAR_HANDLER, new InvalidCharHandler.ReplacingHandler('?'));
    }

    private XmlCodec() {}

    static Xml read(Bytes document) {
        int start = 0;
        // Templates often leave a blank line before the declaration.
        while (start < document.size() && " \t\r\n".indexOf(document.at(start)) >= 0) start++;
        try {
            XMLStreamReader in = READERS.createXMLStreamReader(
                    new ByteArrayInputStream(document.drop(start).toArray()));
            while (in.next() != XMLStreamConstants.START_ELEMENT) {
                if (!in.hasNext()) throw MlpResultCode.SYNTAX_ERROR.because("there is no element");
            }
            Xml root = element(in);
            while (in.hasNext()) in.next();
            return root;
        } catch (XMLStreamException e) {
            String cause = String.valueOf(e.getMessage()).replaceAll("[\\s\\p{C}]+", " ");
            throw MlpResultCode.SYNTAX_ERROR.because(
                    "the XML cannot be read: " + cause.substring(0, Math.min(200, cause.length())));
        }
    }

    private static Xml element(XMLStreamReader in) throws XMLStreamException {
        String name = in.getLocalName();
        Map<String, String> attributes = new TreeMap<>();
        for (int i = 0; i < in.getAttributeCount(); i++) {
            attributes.put(in.getAttributeLocalName(i), in.getAttributeValue(i));
        }
        StringBuilder text = new StringBuilder();
        List<Xml> children = new ArrayList<>();
        for (int event = in.next(); event != XMLStreamConstants.END_ELEMENT; event = in.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) children.add(element(in));
            if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) text.append(in.getText());
        }
        return new Xml(name, attributes, text.toString().strip(), children);
    }

    static Bytes write(Xml root) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            XMLStreamWriter out = WRITERS.createXMLStreamWriter(bytes, "UTF-8");
            out.writeStartDocument("UTF-8", "1.0");
            if (root.name().equals("svc_result")) {
                out.writeDTD("<!DOCTYPE svc_result SYSTEM \"MLP_SVC_RESULT_320.DTD\">");
            }
            write(out, root);
            out.writeEndDocument();
            out.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
        return Bytes.wrap(bytes.toByteArray());
    }

    private static void write(XMLStreamWriter out, Xml element) throws XMLStreamException {
        out.writeStartElement(element.name());
        for (Map.Entry<String, String> attribute : element.attributes().entrySet()) {
            out.writeAttribute(attribute.getKey(), attribute.getValue());
        }
        if (!element.text().isEmpty()) out.writeCharacters(element.text());
        for (Xml child : element.children()) write(out, child);
        out.writeEndElement();
    }
}
