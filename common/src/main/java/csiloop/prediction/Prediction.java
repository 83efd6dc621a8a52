package csiloop.prediction;

import csiloop.radio.Grid;
import csiloop.settings.Kinds;
import csiloop.settings.Numerology;
import csiloop.settings.Section;
import csiloop.v1.ChannelPrediction;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * When a scheme's UEs measure, and for which times they report. A report on subframe m has one or more intervals, each as long as
 * the measurement period. The target of the first is m + horizon, and lies in its middle.
 *
 * @param parameters the resolved keys that belong to the predictor
 * @param periodSubframes between two measurements
 * @param measuresBetween whether that is shorter than the period of the reports
 * @param horizonSubframes empty where the BS has named none, and then wants no score
 * @param followsDelay whether the horizon is the default one, the mean age of a report
 * @param delaySubframes the mean time from a measurement to the arrival of its report, if the BS has named a horizon
 */
public record Prediction(
        String predictor,
        Map<String, String> parameters,
        Predictor.Factory factory,
        int periodSubframes,
        boolean measuresBetween,
        OptionalInt horizonSubframes,
        boolean followsDelay,
        double delaySubframes,
        int intervals) {
    private static final String PREDICTOR = "predictor";
    private static final String PERIOD = "measurement_period";
    private static final String HORIZON = "prediction_horizon";
    private static final int MAX_HORIZON_SUBFRAMES = 100_000;

    /** The keys that every predictor has. */
    public static final List<String> KEYS = List.of(PREDICTOR, PERIOD, HORIZON);

    /** What the scheme and the BS's antennas settle. */
    public record Reports(Grid grid, int ports, int rows, int periodSubframes, int intervals) {}

    /** Each report describes the channel as it was measured. */
    public static Prediction none(int periodSubframes, int intervals) {
        return new Prediction(
                HoldKind.HOLD,
                Map.of(),
                HoldKind.NONE,
                periodSubframes,
                false,
                OptionalInt.empty(),
                false,
                0,
                intervals);
    }

    /** {@code waitSubframes} is the mean time from a measurement to the arrival of its report. */
    public static Prediction read(Section settings, Reports reports, double waitSubframes) {
        Numerology numerology = settings.numerology();
        int period = settings.isDefaultWord(PERIOD, "period")
                ? reports.periodSubframes
                : settings.subframes(PERIOD, reports.periodSubframes, 1, Integer.MAX_VALUE);
        if (reports.periodSubframes % period != 0) {
            throw settings.refuse(PERIOD, "must divide the period of " + numerology.format(reports.periodSubframes));
        }
        Kinds.Choice<PredictorKind> kind = Kinds.of(PredictorKind.class).choose(settings, PREDICTOR, HoldKind.HOLD);
        if (!(kind.kind() instanceof HoldKind) && period % numerology.patternSubframes() != 0) {
            throw settings.refuse(
                    settings.has(PERIOD) ? PERIOD : "period",
                    "must be a multiple of the TDD pattern's " + numerology.format(numerology.patternSubframes())
                            + ", or the predictor would miss the measurements that fall in uplink slots");
        }
        int meanAge = (int)
                Math.round(waitSubframes + ((reports.intervals > 1 ? period : reports.periodSubframes) - 1) / 2.0);
        int horizon =
                hasDefaultHorizon(settings) ? meanAge : settings.subframes(HORIZON, meanAge, 0, MAX_HORIZON_SUBFRAMES);
        Set<String> earlier = settings.toMap().keySet();
        PredictorKind.Context context = new PredictorKind.Context(
                reports.grid, reports.ports, reports.rows, period, horizon + (reports.intervals - 1) * period);
        Predictor.Factory factory = kind.kind().read(kind.name(), settings, context);
        Map<String, String> parameters = new TreeMap<>(settings.toMap());
        parameters.keySet().removeAll(earlier);
        return new Prediction(
                kind.name(),
                parameters,
                factory,
                period,
                period < reports.periodSubframes,
                OptionalInt.of(horizon),
                hasDefaultHorizon(settings),
                waitSubframes,
                reports.intervals);
    }

    public static boolean hasDefaultHorizon(Section settings) {
        return settings.isDefaultWord(HORIZON, "mean-age");
    }

    public ChannelPrediction toMessage() {
        return ChannelPrediction.newBuilder()
                .setPredictor(holds() ? "" : predictor)
                .putAllParameters(parameters)
                .setMeasurementPeriodSubframes(measuresBetween ? periodSubframes : 0)
                .setHorizonSubframes(horizonSubframes.orElse(0))
                .setMeanDelaySubframes(delaySubframes)
                .build();
    }

    /** The keys that give this message. */
    public static Map<String, String> keys(ChannelPrediction message, Numerology numerology) {
        Map<String, String> keys = new TreeMap<>(message.getParametersMap());
        keys.put(PREDICTOR, message.getPredictor().isEmpty() ? HoldKind.HOLD : message.getPredictor());
        keys.put(HORIZON, numerology.format(message.getHorizonSubframes()));
        if (message.getMeasurementPeriodSubframes() != 0) {
            keys.put(PERIOD, numerology.format(message.getMeasurementPeriodSubframes()));
        }
        return keys;
    }

    /** A predictor's name for people to read. */
    public static String label(String predictor) {
        return predictor.equals(HoldKind.IDEAL) ? predictor + " (a bound)" : predictor;
    }

    public boolean holds() {
        return predictor.equals(HoldKind.HOLD);
    }

    /** Whether the UE is given its true future channel, so that the results are a bound. */
    public boolean seesFuture() {
        return predictor.equals(HoldKind.IDEAL);
    }

    /** Whether the UE measures only to report what it has measured. */
    public boolean isPlain() {
        return holds() && !measuresBetween;
    }

    /** The subframe that each interval of a report is meant for. */
    public List<Integer> targets(int measuredSubframe) {
        return IntStream.range(0, intervals)
                .mapToObj(interval -> target(measuredSubframe, interval))
                .toList();
    }

    public int target(int measuredSubframe, int interval) {
        return measuredSubframe + horizonSubframes.orElse(0) + interval * periodSubframes;
    }

    /** The interval that holds in a subframe. The first also holds before its time, and the last after it. */
    public int interval(int measuredSubframe, int subframe) {
        int start = measuredSubframe + horizonSubframes.orElse(0) - periodSubframes / 2;
        return Math.max(0, Math.min(intervals - 1, (subframe - start) / periodSubframes));
    }

    /** From a UE's first measurement to its first prediction. */
    public int learningSubframes(int ueAntennas) {
        return (int) Math.min(Integer.MAX_VALUE / 4, (long) periodSubframes * factory.learningObservations(ueAntennas));
    }
}
