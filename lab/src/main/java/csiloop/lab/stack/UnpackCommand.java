package csiloop.lab.stack;

import csiloop.cli.Commands;
import csiloop.lab.payload.Decoder;
import csiloop.lab.payload.NrDecoder;
import csiloop.lab.payload.Payload;
import csiloop.lab.payload.Reading;
import csiloop.lab.payload.Setup;
import csiloop.lab.payload.Setups;
import csiloop.lab.payload.Spelling.Order;
import csiloop.lab.payload.Unpacking;
import csiloop.node.Json;
import csiloop.settings.InputException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code unpack} command. */
@Command(name = "unpack", description = "Split one LTE or NR report's bits into named fields, and show its precoder.")
public final class UnpackCommand implements Callable<Integer> {
    static final String RRC =
            "The RRC message as tshark -V or Wireshark prints it, a pcap, or a scenario (.yaml or a bundled name).";
    static final String ORDER =
            "How payloads are spelled: sent (bits), decimal (first bit lowest), or bytes with the first bit as msb or lsb.";

    @Spec
    CommandSpec spec;

    @Parameters(arity = "0..1", paramLabel = "SCENARIO", description = "A scenario, in place of --rrc.")
    @Nullable
    String scenario;

    @Option(names = "--rrc", paramLabel = "FILE", description = RRC)
    @Nullable
    String rrc;

    @Option(
            names = "--bits",
            required = true,
            paramLabel = "BITS",
            description = "The report or its part 1, such as 11010111100, 491 or '0xd7 0x80'.")
    String bits = "";

    @Option(names = "--part2", paramLabel = "BITS", description = "Its part 2.")
    @Nullable
    String part2;

    @Option(names = "--order", paramLabel = "ORDER", description = ORDER)
    @Nullable
    Order order;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Mixin
    MessageOptions message;

    @Option(
            names = "--subframe",
            paramLabel = "N",
            description = "For LTE: 10 x frame + subframe, which decides a periodic report's type.")
    @Nullable
    Integer subframe;

    @Option(names = "--rank", paramLabel = "N", description = "For LTE: the rank that the last RI told.")
    @Nullable
    Integer rank;

    @Option(names = "--i1", paramLabel = "N", description = "For LTE's periodic reports with 8 ports: the last i1.")
    @Nullable
    Integer i1;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Override a key of the scenario.")
    List<String> assignments = new ArrayList<>();

    @Override
    public Integer call() {
        List<Payload> payloads = Payload.parse(bits, Optional.ofNullable(part2), Optional.ofNullable(order));
        Setup.Known known =
                new Setup.Known(MessageOptions.within("--rank", rank, 1, 8), MessageOptions.within("--i1", i1, 0, 15));
        OptionalInt slot = MessageOptions.within("--subframe", subframe, 0, 10_239);
        Setups setups = setups().knowing(known).chosen(message.report());
        Unpacking unpacking = new Unpacking();
        for (Setup setup : setups.usable()) {
            List<Decoder> decoders = setup.decoders().apply(known);
            if (decoders.get(0) instanceof NrDecoder
                    && Stream.of(subframe, rank, i1).anyMatch(Objects::nonNull)) {
                throw new InputException("--subframe, --rank and --i1 are for LTE; an NR report stands by itself");
            }
            unpacking.attempt(setup.id(), decoders, slot, payloads);
        }
        // A report that is due in this subframe is likelier than another that fits.
        List<String> due = setups.usable().stream()
                .filter(setup -> slot.isPresent() && setup.schedule().isPresent())
                .map(Setup::id)
                .toList();
        List<Reading> readings = Unpacking.best(unpacking.readings(due));
        if (readings.isEmpty()) {
            throw wrongLength(setups, unpacking);
        }
        ReadingText text = new ReadingText(setups, readings);
        PrintWriter out = spec.commandLine().getOut();
        out.print(json ? Json.pretty(text.json()) : text.text());
        out.flush();
        return readings.get(0).rejection().isEmpty() ? Commands.DONE : Commands.FAILED;
    }

    private Setups setups() {
        if (rrc != null && scenario == null) {
            return message.setups(rrc, assignments);
        } else if (scenario != null && rrc == null) {
            return message.ofScenario(scenario, assignments);
        }
        throw new InputException("give either --rrc FILE or a scenario");
    }

    private InputException wrongLength(Setups setups, Unpacking unpacking) {
        List<String> lines = new ArrayList<>(unpacking.misfits());
        lines.addAll(setups.describe().subList(setups.usable().size(), setups.size()));
        if (order == null && bits.matches("0|1[01]{0,3}")) {
            lines.add("If " + bits + " is a decimal number, add --order decimal.");
        }
        return new InputException("the payload has the wrong length:\n  " + String.join("\n  ", lines));
    }
}
