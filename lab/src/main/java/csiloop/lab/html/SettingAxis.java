package csiloop.lab.html;

import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Curve;
import csiloop.settings.Unit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/** The values of one scenario key as an x axis: numbers in one unit if they can be read so, and else categories. */
record SettingAxis(Axis axis, Map<String, Double> places, boolean ordered) {
    private static final Set<String> INITIALS = Set.of("bs", "ue", "snr", "cqi", "pmi", "ri", "w1", "bler");

    /** Values that span this ratio would crowd at one end of a linear axis. */
    private static final double WIDE = 100;

    static SettingAxis of(String key, List<String> values) {
        for (Unit unit : candidates(key, values)) {
            Map<String, Double> amounts = new HashMap<>();
            values.forEach(value -> unit.parse(value).ifPresent(amount -> amounts.put(value, amount.doubleValue())));
            if (amounts.keySet().containsAll(values)
                    && amounts.values().stream().allMatch(Double::isFinite)) {
                return numeric(words(key), unit, amounts);
            }
        }
        return categories(words(key), values, false);
    }

    /** A key as a paper would print it: ue.snr becomes "UE SNR". */
    private static String words(String key) {
        return StringUtils.capitalize(Arrays.stream(key.split("[._]", -1))
                .map(word -> INITIALS.contains(word) ? word.toUpperCase(Locale.ROOT) : word)
                .collect(Collectors.joining(" ")));
    }

    static SettingAxis categories(String label, List<String> values, boolean ordered) {
        Map<String, Double> places = new HashMap<>();
        List<String> names = values.stream().distinct().toList();
        names.forEach(name -> places.put(name, (double) places.size()));
        return new SettingAxis(Axis.categories(label, names), places, ordered);
    }

    /** A bare number beside one with a unit is in the key's own unit, so it is never read in that of its neighbour. */
    private static List<Unit> candidates(String key, List<String> values) {
        if (values.stream().anyMatch(value -> Unit.NONE.parse(value).isPresent())) {
            return List.of(bareUnit(key));
        }
        return Arrays.stream(Unit.values())
                .filter(unit ->
                        !symbol(unit).isEmpty() && values.stream().anyMatch(value -> value.endsWith(symbol(unit))))
                .sorted(Comparator.comparingInt(unit -> -symbol(unit).length()))
                .toList();
    }

    /** The value with its unit, if it is a bare number under a key whose unit is known. */
    static String withUnit(String key, String value) {
        return Unit.NONE.parse(value).isPresent() ? value + symbol(bareUnit(key)) : value;
    }

    /** What a number without a unit means under this key. */
    private static Unit bareUnit(String key) {
        return switch (key.substring(key.lastIndexOf('.') + 1)) {
            case "delay" -> key.equals("channel.delay") ? Unit.NS : Unit.MS;
            case "jitter", "period", "warmup" -> Unit.MS;
            case "duration" -> Unit.S;
            case "speed" -> Unit.KM_PER_H;
            case "snr" -> Unit.DB;
            default -> Unit.FRACTION;
        };
    }

    private static String symbol(Unit unit) {
        return unit.format(0).substring(1);
    }

    private static SettingAxis numeric(String name, Unit unit, Map<String, Double> amounts) {
        String label = symbol(unit).isEmpty() ? name : name + " (" + symbol(unit) + ")";
        DoubleSummaryStatistics positive =
                amounts.values().stream().mapToDouble(x -> x).filter(x -> x > 0).summaryStatistics();
        if (positive.getCount() == 0
                || positive.getMax() < WIDE * positive.getMin()
                || symbol(unit).startsWith("dB")) {
            return new SettingAxis(Axis.linear(label), amounts, true);
        } else if (positive.getCount() == amounts.size()) {
            return new SettingAxis(Axis.log(label), amounts, true);
        }
        // A logarithmic axis would drop 0, which is the point that the others are compared with.
        List<String> rising = amounts.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
        return categories(label + ", not to scale", rising, true);
    }

    Curve.Point point(String value, double y, double halfWidth) {
        return new Curve.Point(Objects.requireNonNull(places.get(value)), y, halfWidth);
    }

    Curve curve(String name, List<Curve.Point> points) {
        return new Curve(
                name,
                points.stream()
                        .sorted(Comparator.comparingDouble(Curve.Point::x))
                        .toList(),
                ordered ? Curve.Style.MARKED : Curve.Style.POINTS);
    }
}
