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

/** Reads {@code xr}: the downlink video of TR 38.838, 5.1.1, in which each frame is one packet. */
public final class XrKind extends NamedKind implements TrafficKind {
    private static final double SIZE_DEVIATION = 0.105;
    private static final double MOST_SIZE_CHANGE = 0.5;
    private static final double JITTER_DEVIATION_S = 0.002;
    private static final double MOST_JITTER_S = 0.004;

    /** A frame that has missed its budget is of no use, so it is dropped then. */
    private record Video(double rateBps, double framesPerS, double timeoutS) implements Traffic {
        @Override
        public Supplier<Arrival> arrivals(RandomKey key, User user) {
            Draws draws = key.draws("frames", user.ue());
            double offsetS = MOST_JITTER_S + draws.uniform() / framesPerS;
            return new Supplier<>() {
                private int frame;

                @Override
                public Arrival get() {
                    return new Arrival(
                            offsetS + frame++ / framesPerS + truncated(draws, JITTER_DEVIATION_S, MOST_JITTER_S),
                            Math.round(
                                    rateBps / framesPerS * (1 + truncated(draws, SIZE_DEVIATION, MOST_SIZE_CHANGE))));
                }
            };
        }

        @Override
        public OptionalDouble budgetS() {
            return OptionalDouble.of(timeoutS);
        }
    }

    public XrKind() {
        super(List.of("xr"), "video frames with jitter, each of which must arrive within a delay budget");
    }

    /** Up to 120 frames a second, the jitter cannot change their order. */
    @Override
    public Optional<Traffic> read(String name, Section settings) {
        return Optional.of(new Video(
                1e6 * settings.quantity("data_rate", Unit.MBIT_PER_S, 30, 0.01, 10_000),
                settings.quantity("frame_rate", Unit.PER_S, 60, 1, 120),
                1e-3 * settings.quantity("delay_budget", Unit.MS, 10, 1, 10_000)));
    }

    private static double truncated(Draws draws, double deviation, double most) {
        double value;
        do {
            value = deviation * draws.normal();
        } while (Math.abs(value) > most);
        return value;
    }
}
