package csiloop.lab.html;

import csiloop.settings.InputException;
import csiloop.settings.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The verdicts in the JUnit XML of {@code conform --junit}, failures first. */
record ConformReport(Path file, Map<String, String> facts, List<Verdict> verdicts) {
    /** In the order shown. */
    enum Outcome {
        FAILED("Failed"),
        SKIPPED("Skipped"),
        PASSED("Passed"),
        NOT_APPLICABLE("Not applicable");

        final String label;

        Outcome(String label) {
            this.label = label;
        }
    }

    record Verdict(String name, Outcome outcome, String message, String notes) {}

    /** Whether a file in a folder is worth reading as one. */
    static boolean isOne(Path file) {
        return new String(TextFiles.bytes(file, 200), StandardCharsets.UTF_8)
                .contains("<testsuite name=\"csiloop conform\"");
    }

    static ConformReport read(Path file) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        List<Verdict> verdicts = new ArrayList<>();
        Map<String, String> facts = new LinkedHashMap<>();
        try (InputStream in = Files.newInputStream(file)) {
            XMLStreamReader xml = factory.createXMLStreamReader(in);
            while (xml.hasNext()) {
                String element = xml.next() == XMLStreamConstants.START_ELEMENT ? xml.getLocalName() : "";
                if (element.equals("testcase")) {
                    verdicts.add(verdict(xml));
                } else if (element.equals("property")) {
                    facts.put(
                            String.valueOf(xml.getAttributeValue(null, "name")),
                            String.valueOf(xml.getAttributeValue(null, "value")));
                }
            }
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        } catch (XMLStreamException e) {
            throw new InputException(
                    file + " is not the JUnit XML of conform --junit: "
                            + String.valueOf(e.getMessage()).replace('\n', ' '),
                    e);
        }
        if (verdicts.isEmpty()) {
            throw new InputException(file + " holds no test cases");
        }
        return new ConformReport(file, facts, verdicts);
    }

    private static Verdict verdict(XMLStreamReader xml) throws XMLStreamException {
        String name = String.valueOf(xml.getAttributeValue(null, "name"));
        Outcome outcome = Outcome.PASSED;
        String message = "";
        String notes = "";
        while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
            String element = xml.getLocalName();
            String text = xml.getElementText();
            if (element.startsWith("system-")) {
                notes += text;
            } else {
                outcome = !element.equals("skipped")
                        ? Outcome.FAILED
                        : text.startsWith("not run") ? Outcome.SKIPPED : Outcome.NOT_APPLICABLE;
                message = text;
            }
        }
        return new Verdict(name, outcome, message, notes);
    }

    void addTo(Page page) {
        page.heading("Conformance: " + file.getFileName());
        String counts = count(Outcome.PASSED) + " passed, " + count(Outcome.FAILED) + " failed, "
                + count(Outcome.NOT_APPLICABLE) + " not applicable"
                + (count(Outcome.SKIPPED) > 0 ? ", " + count(Outcome.SKIPPED) + " skipped." : ".");
        if (count(Outcome.FAILED) == 0) {
            page.paragraph(counts);
        } else {
            page.warning(counts);
        }
        page.paragraph("Passing is no 3GPP certification.");
        if (facts.isEmpty()) {
            page.paragraph("The file does not say which node was tested, or whether these are all the cases.");
        } else {
            page.table(
                    List.of("What was run", ""),
                    facts.entrySet().stream()
                            .map(fact -> List.of(fact.getKey(), fact.getValue()))
                            .toList());
        }
        page.table(
                List.of("Verdict", "Case, what it checks, and why"),
                verdicts.stream()
                        .sorted(Comparator.comparing(Verdict::outcome))
                        .map(verdict -> List.of(
                                verdict.outcome.label,
                                String.join("\n", verdict.name, verdict.notes, verdict.message)
                                        .strip()))
                        .toList());
    }

    private long count(Outcome outcome) {
        return verdicts.stream().filter(verdict -> verdict.outcome == outcome).count();
    }
}
