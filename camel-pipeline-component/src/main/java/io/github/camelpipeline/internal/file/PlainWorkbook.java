package io.github.camelpipeline.internal.file;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;

/**
 * A temporary copy of a workbook, without the two things that the workbook reader lacks: the namespaces of Strict Open XML,
 * and cells that hold a date as ISO text. Those become text cells with a mark. The empty result of a formula that was never
 * calculated is left out, since the reader would take it for an empty text.
 */
final class PlainWorkbook {
    /** Unicode keeps this code point for a program's own use. */
    static final String DATE_MARK = "\uFDD0";

    private static final String RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private PlainWorkbook() {}

    /** Copies the parts that {@link WorkbookLimits} has checked. The caller deletes the copy. */
    static Path copy(Content content) throws IOException {
        Path copy = Files.createTempFile("camel-pipeline-", ".tmp");
        try (ZipFile zip = new ZipFile(content.path().toFile(), StandardCharsets.ISO_8859_1);
                ZipOutputStream out = new ZipOutputStream(
                        new BufferedOutputStream(Files.newOutputStream(copy)), StandardCharsets.ISO_8859_1)) {
            out.setLevel(1);
            for (ZipEntry part : WorkbookLimits.parts(zip)) {
                out.putNextEntry(new ZipEntry(part.getName()));
                try (InputStream in = zip.getInputStream(part)) {
                    rewrite(in, out);
                }
            }
            return copy;
        } catch (XMLStreamException | RuntimeException e) {
            Files.delete(copy);
            throw SheetLines.damaged(content, e);
        } catch (IOException e) {
            Files.delete(copy);
            throw e;
        }
    }

    /** The reader goes by local names, except for the id of a sheet, so no other namespace is written. */
    private static void rewrite(InputStream in, OutputStream out) throws XMLStreamException {
        XMLInputFactory inputs = XMLInputFactory.newDefaultFactory();
        inputs.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        XMLStreamReader reader = inputs.createXMLStreamReader(in);
        XMLStreamWriter writer = XMLOutputFactory.newDefaultFactory()
                .createXMLStreamWriter(
                        new java.io.BufferedWriter(new java.io.OutputStreamWriter(out, StandardCharsets.UTF_8)));
        boolean inDate = false;
        boolean inNumber = false;
        while (reader.hasNext()) {
            int event = reader.next();
            if (inNumber && reader.isStartElement() && reader.getLocalName().equals("v")) {
                copyUnlessEmpty(reader, writer);
            } else if (event == XMLStreamConstants.START_ELEMENT) {
                String name = reader.getLocalName();
                inNumber = name.equals("c")
                        ? Objects.toString(reader.getAttributeValue(null, "t"), "n")
                                .equals("n")
                        : inNumber;
                inDate = name.equals("c") ? "d".equals(reader.getAttributeValue(null, "t")) : inDate;
                writer.writeStartElement(name);
                copyAttributes(reader, writer, inDate && name.equals("c"));
                writer.writeCharacters(inDate && name.equals("v") ? DATE_MARK : "");
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                writer.writeEndElement();
            } else if (reader.isCharacters()) {
                writer.writeCharacters(reader.getText().replace("\r", "_x000D_"));
            }
        }
        writer.flush();
    }

    private static void copyUnlessEmpty(XMLStreamReader reader, XMLStreamWriter writer) throws XMLStreamException {
        String value = reader.getElementText();
        if (!value.isEmpty()) {
            writer.writeStartElement("v");
            writer.writeCharacters(value);
            writer.writeEndElement();
        }
    }

    private static void copyAttributes(XMLStreamReader reader, XMLStreamWriter writer, boolean dateCell)
            throws XMLStreamException {
        for (int at = 0; at < reader.getAttributeCount(); at++) {
            String name = reader.getAttributeLocalName(at);
            String namespace = Objects.toString(reader.getAttributeNamespace(at), "");
            if (namespace.isEmpty()) {
                writer.writeAttribute(name, dateCell && name.equals("t") ? "str" : reader.getAttributeValue(at));
            } else if (name.equals("id") && namespace.endsWith("/relationships")) {
                writer.writeNamespace("r", RELATIONSHIPS);
                writer.writeAttribute("r", RELATIONSHIPS, name, reader.getAttributeValue(at));
            }
        }
    }

    /** The value of a marked cell. A workbook has no zones, so a Z is dropped, as Excel drops it. */
    static @Nullable Object date(String marked) {
        String text = marked.substring(DATE_MARK.length())
                .strip()
                .replaceFirst("^T", "")
                .replaceFirst("Z$", "");
        if (text.isEmpty()) {
            return null;
        }
        if (text.startsWith("P")) {
            return SheetLines.duration(Duration.parse(text).toSeconds());
        }
        // Excel writes more digits of a second than it means.
        String rounded = text.replaceFirst("(\\.\\d{9})\\d+", "$1");
        if (text.indexOf('T') < 0) {
            return text.contains(":")
                    ? toMillis(LocalDate.EPOCH.atTime(LocalTime.parse(rounded))).toLocalTime()
                    : LocalDate.parse(text);
        }
        return text.matches(".*T.*[-+].*") ? OffsetDateTime.parse(rounded) : toMillis(LocalDateTime.parse(rounded));
    }

    private static LocalDateTime toMillis(LocalDateTime time) {
        return time.plusNanos(500_000).truncatedTo(java.time.temporal.ChronoUnit.MILLIS);
    }
}
