package csiloop.lab.conform;

import csiloop.lab.conform.rig.Case;
import csiloop.lab.conform.rig.CaseFailure;
import csiloop.settings.Names;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Results in the format that CI servers read. A case that does not apply or was not run is skipped. */
final class JUnitXml {
    private JUnitXml() {}

    /** The facts say what was tested, and become the suite's properties. */
    static void write(Map<String, String> facts, List<CaseResult> results, OutputStream out) throws IOException {
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out, "UTF-8");
            xml.writeStartDocument("UTF-8", "1.0");
            xml.writeCharacters("\n");
            xml.writeStartElement("testsuite");
            xml.writeAttribute("name", "csiloop conform");
            xml.writeAttribute("tests", String.valueOf(results.size()));
            xml.writeAttribute("failures", String.valueOf(CaseResult.count(results, CaseResult.Verdict.FAILED)));
            xml.writeAttribute("errors", "0");
            xml.writeAttribute(
                    "skipped",
                    String.valueOf(CaseResult.count(results, CaseResult.Verdict.NOT_APPLICABLE)
                            + CaseResult.count(results, CaseResult.Verdict.SKIPPED)));
            xml.writeAttribute(
                    "time",
                    CaseFailure.number(
                            results.stream().mapToDouble(CaseResult::seconds).sum()));
            xml.writeStartElement("properties");
            for (Map.Entry<String, String> fact : facts.entrySet()) {
                xml.writeEmptyElement("property");
                xml.writeAttribute("name", fact.getKey());
                xml.writeAttribute("value", SessionEnd.printable(fact.getValue()));
            }
            xml.writeEndElement();
            for (CaseResult result : results) {
                xml.writeCharacters("\n");
                write(result, xml);
            }
            xml.writeCharacters("\n");
            xml.writeEndDocument();
            xml.close();
        } catch (XMLStreamException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private static void write(CaseResult result, XMLStreamWriter xml) throws XMLStreamException {
        Case tested = result.tested();
        xml.writeStartElement("testcase");
        xml.writeAttribute("classname", "csiloop.conform." + Names.of(tested.role()));
        xml.writeAttribute("name", tested.id());
        xml.writeAttribute("time", CaseFailure.number(result.seconds()));
        if (result.verdict() != CaseResult.Verdict.PASSED) {
            xml.writeStartElement(result.verdict() == CaseResult.Verdict.FAILED ? "failure" : "skipped");
            xml.writeAttribute("message", result.message());
            xml.writeCharacters(result.message());
            xml.writeEndElement();
        }
        xml.writeStartElement("system-out");
        xml.writeCharacters(
                String.join("\n", tested.clause() + ": " + tested.title(), String.join("\n", result.notes()))
                        .strip());
        xml.writeEndElement();
        xml.writeEndElement();
    }
}
