package csiloop.bs.traffic;

import csiloop.math.Draws;
import csiloop.math.RandomKey;
import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** Reads {@code ftp1} (TR 36.814, A.2.1.3.1) and {@code ftp3} (TR 36.872, annex A): files of one size that arrive as a Poisson process. */
public final class FtpKind extends NamedKind implements TrafficKind {
    public static final double MAX_RATE_PER_S = 10_000;
    public static final double MIN_RATE_PER_S = 0.001;

    private static final String BY_CELL = "ftp1";

    /** In model 1 the rate is the cell's, and each file a new user. Here the cell's UEs take those files in turn. */
    private record Ftp(
            boolean eachFileIsAUser, long fileBits, double ratePerS, double timeoutS, OptionalDouble wantedUtilisation)
            implements Traffic {
        /** The same draws serve every rate, so that two loads have the same pattern of arrivals. */
        @Override
        public Supplier<Arrival> arrivals(RandomKey key, User user) {
            Draws draws = eachFileIsAUser ? key.draws("files-of-cell", user.cell()) : key.draws("files", user.ue());
            return new Supplier<>() {
                private double timeS;
                private int gaps = eachFileIsAUser ? user.place() + 1 : 1;

                @Override
                public Arrival get() {
                    for (int gap = 0; gap < gaps; gap++) {
                        timeS -= StrictMath.log(draws.uniform()) / ratePerS;
                    }
                    gaps = eachFileIsAUser ? user.count() : 1;
                    return new Arrival(timeS, fileBits);
                }
            };
        }

        @Override
        public OptionalDouble arrivalRatePerS() {
            return OptionalDouble.of(ratePerS);
        }

        @Override
        public double settlingS() {
            return 0.5;
        }
    }

    public FtpKind() {
        super(List.of(BY_CELL, "ftp3"), "files that arrive at random, at a rate for each cell or for each UE");
    }

    @Override
    public Optional<Traffic> read(String name, Section settings) {
        long fileBits = Math.round(8e6 * settings.quantity("file_size", Unit.MB, 0.5, 1e-5, 1000));
        boolean searched = settings.overrides("utilisation", "arrival_rate");
        return Optional.of(new Ftp(
                name.equals(BY_CELL),
                fileBits,
                searched
                        ? 1
                        : settings.quantity(
                                "arrival_rate",
                                Unit.PER_S,
                                name.equals(BY_CELL) ? 2 : 0.2,
                                MIN_RATE_PER_S,
                                MAX_RATE_PER_S),
                settings.isDefaultWord("timeout", "never")
                        ? Double.POSITIVE_INFINITY
                        : settings.quantity("timeout", Unit.S, 8, 0.001, 3600),
                searched
                        ? OptionalDouble.of(settings.quantity("utilisation", Unit.FRACTION, 0.5, 0.02, 0.95))
                        : OptionalDouble.empty()));
    }
}
