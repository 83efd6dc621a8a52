package csiloop.lab.eval;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.node.Json;
import csiloop.report.type2.TypeTwoKind;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code eval} command. */
@Command(
        name = "eval",
        description = "Compute reference answers for a JSON file of cases, and print the cases with them.")
public final class EvalCommand implements Runnable {
    private static final SortedMap<String, Consumer<EvalCase>> KINDS = new TreeMap<>(Map.ofEntries(
            Map.entry("codewords", PrecoderCases::codeword),
            Map.entry("lte-precoders-2tx-4tx", PrecoderCases::lte2tx4tx),
            Map.entry("lte-precoders-8tx", PrecoderCases::lte8tx),
            Map.entry("lte-pusch-mode30", PuschCases::mode30),
            Map.entry("lte-pusch-mode31", PuschCases::mode31),
            Map.entry("lte-turbo-encoder", CodingCases::turboEncoder),
            Map.entry("differential", DifferentialCases::differential),
            Map.entry("nr-type1-precoders-2-4-ports", PrecoderCases::nrByPorts),
            Map.entry("nr-type1-precoders-mode1", PrecoderCases::nrByPanel),
            Map.entry("nr-type1-precoders-mode2", PrecoderCases::nrByPanel),
            Map.entry("lte-rm20", CodingCases::rm20),
            Map.entry("lte-rm32", CodingCases::rm32),
            Map.entry("lte-crc8", CodingCases::crc8),
            Map.entry("lte-tbcc", CodingCases::tailBiting),
            Map.entry("lte-conv-rate-matching", CodingCases::rateMatching),
            Map.entry("lte-pusch-cqi-long", CodingCases::longReport),
            Map.entry("selection", SelectionCases::selection),
            Map.entry("two-stage", SelectionCases::twoStage),
            Map.entry("uplink", UplinkCases::uplink),
            Map.entry("lte-periodic-timing", PeriodicCases::timing),
            Map.entry("lte-periodic-subband-timing", PeriodicCases::subbandTiming),
            Map.entry("lte-pucch-type1", PeriodicCases::type1),
            Map.entry("lte-pucch-type2", PeriodicCases::type2),
            Map.entry("nr-wideband-report", NrCases::widebandByPorts),
            Map.entry("nr-type1-precoders-rank5-8", PrecoderCases::nrByPanel),
            Map.entry("nr-type1-wideband-report", NrCases::onePart),
            Map.entry("nr-type1-subband-report", NrCases::twoParts),
            Map.entry("nr-type1-unpack", NrCases::unpack),
            Map.entry("nr-type2-precoders", TypeTwoCases::precoder),
            Map.entry("nr-type2-report", TypeTwoCases::report),
            Map.entry("nr-etype2-precoders", c -> TypeTwoCases.enhancedPrecoders(c, TypeTwoKind.ENHANCED)),
            Map.entry("nr-etype2-report", c -> TypeTwoCases.enhancedReport(c, TypeTwoKind.ENHANCED)),
            Map.entry("nr-etype2-doppler-precoders", c -> TypeTwoCases.enhancedPrecoders(c, TypeTwoKind.DOPPLER)),
            Map.entry("nr-etype2-doppler-report", c -> TypeTwoCases.enhancedReport(c, TypeTwoKind.DOPPLER)),
            Map.entry("nr-uci-coding", NrCases::uciCoding),
            Map.entry("nr-tbs", NrCases::blockSize),
            Map.entry("nr-subbands", NrCases::subbands),
            Map.entry("zero-forcing", ZeroForcingCases::zeroForcing)));

    @Spec
    CommandSpec spec;

    @Parameters(
            index = "0",
            paramLabel = "KIND",
            completionCandidates = KindNames.class,
            description = "One of: ${COMPLETION-CANDIDATES}.")
    String kind;

    @Parameters(index = "1", paramLabel = "FILE", description = "A JSON array of cases, or an object with 'cases'.")
    Path file;

    static final class KindNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return KINDS.keySet().iterator();
        }
    }

    @Override
    public void run() {
        Consumer<EvalCase> answer = KINDS.get(Names.value(kind));
        if (answer == null) {
            throw new InputException(
                    "no kind is called '" + kind + "'. " + Names.choices(Names.value(kind), KINDS.keySet()));
        }
        JsonNode json = Json.read(file);
        JsonNode cases = json.isObject() ? json.path("cases") : json;
        if (!cases.isArray()) {
            throw new InputException(file + ": expected an array of cases, or an object with 'cases'");
        }
        List<String> lines = new ArrayList<>();
        for (JsonNode each : cases) {
            try {
                if (!(each instanceof ObjectNode fields)) {
                    throw new InputException("must be an object");
                }
                answer.accept(new EvalCase(fields));
                lines.add(fields.toString());
            } catch (InputException e) {
                throw new InputException(file + ": case " + lines.size() + ": " + e.getMessage(), e);
            }
        }
        spec.commandLine().getOut().println("[\n" + String.join(",\n", lines) + "\n]");
    }
}
