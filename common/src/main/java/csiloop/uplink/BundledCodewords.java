package csiloop.uplink;

import csiloop.codebook.CodebookCsv;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;

/** Uplink codebooks that were trained for UEs with two antennas on independent Rayleigh fading. */
public final class BundledCodewords {
    public static final int UE_ANTENNAS = 2;

    private static final List<String> NAMES = Stream.of(1, 2)
            .flatMap(streams -> Stream.of(3, 4, 6, 8).map(bits -> name(4, streams, bits)))
            .toList();

    private BundledCodewords() {}

    public static String name(int bsAntennas, int streams, int bits) {
        return "uplink-" + bsAntennas + "x" + streams + "-" + bits + "bit";
    }

    public static boolean has(String name) {
        return NAMES.contains(name);
    }

    public static List<ZMatrixRMaj> named(String name) {
        if (!has(name)) {
            throw new InputException("no uplink codebook is called '" + name + "'. " + Names.choices(name, NAMES));
        }
        return CodebookCsv.bundled(name);
    }
}
