package csiloop.air;

import csiloop.report.FieldKind;
import csiloop.report.ModeKind;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import csiloop.settings.Section;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What the feedback link does to reports.
 *
 * @param errorFields the kinds of field that bit errors can hit
 * @param outage whether every report is lost
 */
public record Impairments(
        int delaySubframes,
        int jitterSubframes,
        LossModel loss,
        BitChannel bits,
        Set<FieldKind> errorFields,
        boolean outage) {
    public static final int MAX_DELAY_SUBFRAMES = 10_000;

    /** Reads the link's keys from the {@code feedback} section, for reports with these kinds of field. */
    public static Impairments read(Section settings, Set<FieldKind> present, ModeKind.Delay delay) {
        return new Impairments(
                readDelay(settings, delay),
                settings.subframes("jitter", 0, 0, MAX_DELAY_SUBFRAMES),
                LossModel.read(settings),
                BitChannel.read(settings),
                readErrorFields(settings, present),
                false);
    }

    /** These, with the keys that a timeline entry itself gives. */
    public Impairments changedBy(Section entry, ModeKind.Delay delay) {
        if (entry.owns("bit_error_rate") && bits instanceof BitChannel.Noisy) {
            throw entry.refuse("bit_error_rate", "does not apply to a link with link_snr");
        }
        return new Impairments(
                entry.owns("delay") ? readDelay(entry, delay) : delaySubframes,
                entry.owns("jitter") ? entry.subframes("jitter", 0, 0, MAX_DELAY_SUBFRAMES) : jitterSubframes,
                entry.owns("loss") ? loss.withMean(entry) : loss,
                entry.owns("bit_error_rate") ? new BitChannel.Flips(entry.fraction("bit_error_rate", 0)) : bits,
                errorFields,
                outage);
    }

    public Impairments delayedBy(int subframes) {
        return new Impairments(delaySubframes + subframes, jitterSubframes, loss, bits, errorFields, outage);
    }

    public Impairments inOutage() {
        return new Impairments(delaySubframes, jitterSubframes, loss, bits, errorFields, true);
    }

    private static int readDelay(Section settings, ModeKind.Delay delay) {
        try {
            return settings.subframes("delay", delay.defaultSubframes(), delay.minSubframes(), MAX_DELAY_SUBFRAMES);
        } catch (InputException refusal) {
            throw delay.minSubframes() == 0
                    ? refusal
                    : new InputException(
                            refusal.getMessage()
                                    + ". The least delay is the time that the report mode gives a UE to make its report",
                            refusal);
        }
    }

    private static Set<FieldKind> readErrorFields(Section settings, Set<FieldKind> present) {
        if (settings.isDefaultWord("error_fields", "all")) {
            return EnumSet.allOf(FieldKind.class);
        }
        Map<String, Set<FieldKind>> byName = new LinkedHashMap<>();
        for (FieldKind kind : new TreeSet<>(present)) {
            byName.computeIfAbsent(Names.of(kind), name -> EnumSet.noneOf(FieldKind.class))
                    .add(kind);
            if (kind.describesPrecoder()) {
                byName.computeIfAbsent("pmi", name -> EnumSet.noneOf(FieldKind.class))
                        .add(kind);
            }
        }
        Set<FieldKind> kinds = EnumSet.noneOf(FieldKind.class);
        for (String name : settings.choices("error_fields", List.of(), byName.keySet())) {
            kinds.addAll(byName.getOrDefault(name, Set.of()));
        }
        if (kinds.isEmpty()) {
            throw settings.refuse("error_fields", "is empty; give 'all', or some of " + byName.keySet());
        }
        return kinds;
    }
}
