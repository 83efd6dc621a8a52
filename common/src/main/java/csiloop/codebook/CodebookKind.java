package csiloop.codebook;

import csiloop.radio.AntennaArray;
import csiloop.settings.Kind;
import csiloop.settings.Section;
import java.util.List;

/** A family of codebooks that {@code feedback.codebook} can name. */
public interface CodebookKind extends Kind {
    /**
     * What a codebook may need to know of the BS.
     *
     * @param circleRadius in wavelengths: that of the BS array if it is circular, else the usual one
     * @param rows of the BS array: 1 unless it is a panel
     */
    record Antennas(int ports, double circleRadius, int rows) {
        /** With one row. */
        public Antennas(int ports, double circleRadius) {
            this(ports, circleRadius, 1);
        }

        public static Antennas of(int ports) {
            return new Antennas(ports, AntennaArray.defaultRadius(ports));
        }
    }

    /** The port counts that the named codebook exists for, rising. */
    List<Integer> ports(String name);

    /** Builds the named codebook for one of its port counts, reading its own keys from the {@code feedback} section. */
    PrecoderSet read(String name, Section settings, Antennas antennas);
}
