package csiloop.lab.fuzz;

import csiloop.lab.payload.Payload;
import csiloop.lab.payload.Reading;
import csiloop.lab.payload.Setup;
import csiloop.lab.payload.Unpacking;
import csiloop.lab.rrc.CellFacts;
import csiloop.lab.rrc.CsiConfig;
import csiloop.lab.rrc.RrcFile;
import csiloop.lab.stack.Messages;
import csiloop.settings.TextFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** A line with a payload, and then an RRC message, as {@code unpack} and {@code import} read them. */
final class RrcTarget implements Target {
    @Override
    public List<byte[]> seeds() throws IOException {
        return Stream.of(
                        "0xd7 0x80\n" + Files.readString(Messages.EXAMPLE),
                        "491/77\n" + Files.readString(Messages.PORTS_32),
                        "1011\n" + Messages.lte("tm3", "n2TxAntenna-tm3: c0 [bit length 2]", "rm30"),
                        "13\n" + Messages.lte("tm4", "n4TxAntenna-tm4: fffffffffffffffe [bit length 64]", "rm12")
                                + "dl-Bandwidth: n25 (2)\n")
                .map(text -> text.getBytes(StandardCharsets.UTF_8))
                .toList();
    }

    @Override
    public void parse(byte[] input) {
        String text = TextFiles.decode(input);
        String[] parts = StringUtils.substringBefore(text, "\n").split("/", -1);
        List<Payload> payloads =
                Payload.parse(parts[0], Stream.of(parts).skip(1).findFirst(), Optional.empty());
        CsiConfig config = RrcFile.parse(text, OptionalInt.empty(), CellFacts.NONE);
        for (Setup setup : config.setups()
                .knowing(Setup.Known.NOTHING)
                .chosen(Optional.empty())
                .usable()) {
            Unpacking unpacking = new Unpacking();
            unpacking.attempt(setup.id(), setup.decoders().apply(Setup.Known.NOTHING), OptionalInt.empty(), payloads);
            unpacking.misfits();
            unpacking.readings().forEach(Reading::precoders);
            config.scenario(setup.id());
        }
    }
}
