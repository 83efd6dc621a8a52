package csiloop.lab.fuzz;

import csiloop.lab.inspect.Findings;
import csiloop.lab.inspect.Inspection;
import csiloop.lab.payload.Setup;
import csiloop.lab.payload.Setups;
import csiloop.lab.rrc.CellFacts;
import csiloop.lab.rrc.RrcFile;
import csiloop.lab.stack.Messages;
import csiloop.settings.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** A log as {@code inspect} reads it. Its length chooses between an NR cell and an LTE cell. */
final class LogTarget implements Target {
    @Override
    public List<byte[]> seeds() throws IOException {
        return Stream.of(
                        Files.readString(Messages.EXAMPLE.resolveSibling("gnb.log"))
                                .substring(0, 900),
                        "[ 1.4] PUSCH: rnti=0x1 csi1=110101 csi2=11100\n- CSI: ue=0 rnti=0x1: slot_rx=1.4 cri=[0] ri=1 pmi=0 cqi1=11\n",
                        "[NR_MAC] Frame.Slot 128.0\nUE 2460: CQI 15, RI 2, PMI (14,1)\nUE 2460: CSI [CQI 9 RI 1 PMI (3,1)]\n",
                        "time;ue;bits;part2;rank;x1\n0,5;a;491;;4;5\n2026-03-02 09:15:07;b;13\n",
                        "subframe,slot,ue,bits\n23,,1,10110011001\n43,,1,10\n,6.3,1,failed\n")
                .map(text -> text.getBytes(StandardCharsets.UTF_8))
                .toList();
    }

    private final List<Setups> cells = new ArrayList<>();

    @Override
    public void parse(byte[] input) throws IOException {
        if (cells.isEmpty()) {
            for (String message : List.of(
                    Files.readString(Messages.EXAMPLE),
                    Messages.lte("tm4", "n4TxAntenna-tm4: fffffffffffffffe [bit length 64]", "rm12"))) {
                cells.add(RrcFile.parse(message, OptionalInt.empty(), CellFacts.NONE)
                        .setups()
                        .knowing(Setup.Known.NOTHING));
            }
        }
        Findings findings = new Findings(cells.get(input.length % 2));
        Inspection.run(
                TextFiles.reader(new ByteArrayInputStream(input)),
                Optional.empty(),
                Optional.empty(),
                findings,
                Writer.nullWriter());
        findings.page("fuzz", "inspect").html();
    }
}
