package io.github.camelpipeline.routes.foldda;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.file.Formats;
import io.github.camelpipeline.routes.OptionException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** One block of parameters. It remembers which of them have been taken. */
final class Handler {
    private static final int LARGEST = 1 << 20;

    private final Path file;
    private final Map<String, List<String>> parameters = new LinkedHashMap<>();
    private final boolean reader;

    private Handler(Path file, Element block) {
        this.file = file;
        for (Element parameter : elements(block, "Parameter")) {
            String value = text(parameter, "Value");
            if (!value.isEmpty()) {
                parameters
                        .computeIfAbsent(text(parameter, "Name").toLowerCase(Locale.ROOT), unused -> new ArrayList<>())
                        .add(value);
            }
        }
        this.reader = parameters.containsKey("table-name");
    }

    /** The blocks of a file, which need not have one root element. */
    static List<Handler> in(Path file) throws IOException {
        if (!Files.isRegularFile(file) || Files.size(file) > LARGEST) {
            throw new OptionException("There is no configuration file " + file + " of at most 1 MB");
        }
        String xml = Formats.text(file).replaceFirst("^\\s*<\\?xml[^>]*>", "");
        if (xml.contains("<!DOCTYPE")) {
            throw new SetupException(file + " has a DOCTYPE, whose entities are not read: remove it");
        }
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder parser = factory.newDocumentBuilder();
            parser.setErrorHandler(new DefaultHandler());
            Element root = parser.parse(new InputSource(new StringReader("<file>" + xml + "</file>")))
                    .getDocumentElement();
            return elements(root, "Parameters").stream()
                    .map(block -> new Handler(file, block))
                    .toList();
        } catch (SAXException | ParserConfigurationException e) {
            // The parser's own words may quote a part of a password.
            throw new SetupException(file + " is not well-formed XML"
                    + (e instanceof SAXParseException at ? " on line " + at.getLineNumber() : "")
                    + ": correct it, and write & as &amp;");
        }
    }

    private static List<Element> elements(Element parent, String name) {
        NodeList found = parent.getElementsByTagName(name);
        return IntStream.range(0, found.getLength())
                .mapToObj(place -> (Element) found.item(place))
                .toList();
    }

    private static String text(Element parent, String name) {
        return elements(parent, name).stream()
                .findFirst()
                .map(element -> element.getTextContent().strip())
                .orElse("");
    }

    Path file() {
        return file;
    }

    boolean isReader() {
        return reader;
    }

    boolean isWriter() {
        return !reader && parameters.containsKey("db-target-table-name");
    }

    List<String> takeAll(String name) {
        return Objects.requireNonNullElse(parameters.remove(name), List.of());
    }

    Optional<String> take(String name) {
        List<String> values = takeAll(name).stream().distinct().toList();
        if (values.size() > 1) {
            throw new SetupException(file + " gives " + name + " twice, with different values: remove one");
        }
        return values.stream().findFirst();
    }

    String require(String name) {
        return take(name).orElseThrow(() -> new SetupException(file + " lacks the parameter " + name));
    }

    Set<String> untaken() {
        return parameters.keySet();
    }
}
