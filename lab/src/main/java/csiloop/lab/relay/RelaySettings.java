package csiloop.lab.relay;

import csiloop.air.BitChannel;
import csiloop.air.Impairments;
import csiloop.lab.capture.ReportSplitter;
import csiloop.link.Payloads;
import csiloop.math.RandomKey;
import csiloop.report.FieldKind;
import csiloop.report.ModeKind;
import csiloop.report.ReportCoding;
import csiloop.scenario.Deployment;
import csiloop.settings.InputException;
import csiloop.settings.Numerology;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import csiloop.v1.Configuration;
import csiloop.v1.LateLimit;
import csiloop.v1.UeConfiguration;
import csiloop.wire.Protocol;
import csiloop.wire.SessionEnd;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What the relay does to the reports of one session.
 *
 * @param splitter finds the fields of a report, if bit errors hit only some
 */
record RelaySettings(
        long seed,
        Impairments impairments,
        Numerology numerology,
        Optional<ReportSplitter> splitter,
        Map<String, String> resolved) {
    private static final ModeKind.Delay NO_DELAY = new ModeKind.Delay(0, 0);

    /** The rest of a BS's patience is left to the real network. */
    private static final int MAX_DATAGRAM_DELAY_SUBFRAMES = Protocol.DATAGRAM_PATIENCE_SUBFRAMES / 2;

    /** Refuses what could suit no BS. How long a subframe lasts is known only once one has answered. */
    static void check(Settings given) {
        List<InputException> refusals = new ArrayList<>();
        for (int spacingKhz : Numerology.SPACINGS_KHZ) {
            try {
                read(
                        given,
                        Numerology.nr(spacingKhz, Optional.empty()),
                        EnumSet.allOf(FieldKind.class),
                        Optional.empty());
                return;
            } catch (InputException refusal) {
                refusals.add(refusal);
            }
        }
        throw refusals.get(0);
    }

    /** Refuses, by the key's name, what does not suit the BS that sent this. */
    static RelaySettings of(Settings given, Configuration told) {
        Section feedback = given.read().section("feedback");
        Optional<ReportSplitter> splitter = Optional.empty();
        Set<FieldKind> kinds = EnumSet.noneOf(FieldKind.class);
        if (!feedback.isDefaultWord("error_fields", "all")) {
            splitter = Optional.of(new ReportSplitter(told));
            kinds.addAll(splitter.get().fieldKinds());
            for (UeConfiguration ue : told.getUesList()) {
                if (!ReportCoding.of(ue).equals(ReportCoding.NONE)) {
                    throw feedback.refuse(
                            "error_fields", "needs reports with no coding, since a coded bit belongs to no one field");
                }
                if (ue.hasUplink()) {
                    kinds.add(FieldKind.CODEWORD);
                }
                if (ue.getCorrelationWindowSubframes() > 0) {
                    kinds.add(FieldKind.OTHER);
                }
            }
        }
        RelaySettings settings = read(given, Payloads.numerology(told), kinds, splitter);
        Impairments link = settings.impairments;
        int longest = link.delaySubframes() + link.jitterSubframes();
        String key = link.delaySubframes() > 0 ? "delay" : "jitter";
        if (longest > 0 && !told.getSession().getTakesLateReports()) {
            throw feedback.refuse(
                    key,
                    "needs a BS that takes late reports, and this one does not set SessionTerms.takes_late_reports;"
                            + " loss and bit errors work with any BS");
        }
        LateLimit limit = told.getSession().getLateLimit();
        if (told.getSession().hasLateLimit() && longest > Integer.toUnsignedLong(limit.getSubframes())) {
            throw feedback.refuse(
                    key,
                    "this BS allows " + settings.numerology.format(limit.getSubframes())
                            + " of delay and jitter together, since " + SessionEnd.printable(limit.getReason()));
        }
        if (longest > MAX_DATAGRAM_DELAY_SUBFRAMES
                && !told.getSession().getRealTime().getDatagramKey().isEmpty()) {
            throw feedback.refuse(
                    key,
                    "with datagrams, delay and jitter together may be at most "
                            + settings.numerology.describe(MAX_DATAGRAM_DELAY_SUBFRAMES) + "; use transport: tcp");
        }
        return settings;
    }

    private static RelaySettings read(
            Settings given, Numerology numerology, Set<FieldKind> kinds, Optional<ReportSplitter> splitter) {
        Section root = given.read().timedBy(numerology);
        long seed = Deployment.readSeed(root);
        Section feedback = root.section("feedback");
        if (feedback.has("link_snr")) {
            throw feedback.refuse(
                    "link_snr", "gives a decoder soft values, which the protocol does not carry; use bit_error_rate");
        }
        Impairments impairments = Impairments.read(feedback, kinds, NO_DELAY);
        root.finish();
        return new RelaySettings(seed, impairments, numerology, splitter, feedback.toMap());
    }

    /** No scenario has a negative seed, so these draws are independent of those of our BS's own link. */
    RandomKey key(int drop) {
        return new RandomKey(~seed, drop);
    }

    /** What the user must know to read the results of the BS that sent this. */
    Optional<String> warning(Configuration told) {
        return harms() && !told.getSession().getTakesLateReports()
                ? Optional.of(
                        "this BS takes no notes from a relay, so its counts of lost and corrupted reports leave out the relay's; relay.csv has them")
                : Optional.empty();
    }

    /** Whether it can lose a report, or change one's bits. */
    private boolean harms() {
        return impairments.loss().goodLoss()
                                + impairments.loss().badLoss()
                                        * impairments.loss().badShare()
                        > 0
                || !impairments.bits().equals(new BitChannel.Flips(0));
    }
}
