package csiloop.lab.fuzz;

import csiloop.lab.capture.DecodeCommand;
import csiloop.lab.testing.Results;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine;

/** A capture through {@code csiloop decode}. */
final class CaptureTarget implements Target {
    private static final String SHORT =
            "--capture warmup=0ms duration=6ms ue.per_cell=1 bs.antennas=2 link.abstraction=shannon feedback.codebook=";

    private final Path scratch;
    private final Path file;
    private final DecodeCommand decode = new DecodeCommand();

    CaptureTarget(Path scratch) {
        this.scratch = scratch;
        file = scratch.resolve("capture");
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        new CommandLine(decode).setOut(nowhere).setErr(nowhere).parseArgs(file.toString());
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (String words : List.of(
                "lte-2tx carrier.subbands=2",
                "ideal carrier.subbands=2",
                "lte-2tx feedback.mode=pusch-3-1 feedback.coding=lte")) {
            Path folder = Results.run(scratch, "lte-2tx", SHORT + words).folder();
            seeds.add(Files.readAllBytes(folder.resolve("capture.pcapng")));
        }
        seeds.add(asPcap(seeds.get(0)));
        return seeds;
    }

    /** The packets of our own pcapng in the older format, which tcpdump writes. */
    private static byte[] asPcap(byte[] pcapng) {
        ByteBuffer in = ByteBuffer.wrap(pcapng);
        ByteBuffer out = ByteBuffer.allocate(pcapng.length);
        out.putInt(0xA1B2C3D4).putInt(0x0002_0004).putLong(0).putInt(1 << 18).putInt(101);
        for (int at = 0; at < pcapng.length; at += in.getInt(at + 4)) {
            if (in.getInt(at) == 6) {
                int length = in.getInt(at + 20);
                out.putLong(0).putInt(length).putInt(length).put(pcapng, at + 28, length);
            }
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    @Override
    public void parse(byte[] input) throws IOException {
        Files.write(file, input);
        decode.call();
    }
}
