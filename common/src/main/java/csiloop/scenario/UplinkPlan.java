package csiloop.scenario;

import csiloop.report.FillingCoding;
import csiloop.report.scheme.SchemePlan;
import csiloop.settings.Section;
import csiloop.uplink.CodewordFormat;
import csiloop.uplink.CodewordRule;
import csiloop.uplink.EffectiveChannel;
import csiloop.uplink.UplinkCodebook;
import csiloop.uplink.UplinkSettings;
import csiloop.v1.UeUplink;
import java.util.ArrayList;
import java.util.List;

/**
 * The uplink of a scenario.
 *
 * @param codebooks one for each group of UEs
 * @param ues by id
 */
public record UplinkPlan(UplinkSettings settings, List<UplinkCodebookSource> codebooks, List<Ue> ues) {
    /**
     * How one UE takes part.
     *
     * @param codebook a position in the plan's codebooks
     * @param period between its codeword reports, in subframes
     */
    public record Ue(int codebook, CodewordRule rule, int firstSubframe, int period) {
        public boolean due(int subframe) {
            return subframe >= firstSubframe && (subframe - firstSubframe) % period == 0;
        }
    }

    static UplinkPlan read(Section root, Deployment deployment, List<UeGroup> groups, List<UeFeedback> feedback) {
        Section section = root.section("uplink");
        double meanSnrDb = deployment.ues().stream()
                .mapToDouble(ue -> ue.snrDb().initial())
                .average()
                .orElseThrow();
        UplinkSettings settings = UplinkSettings.read(section, Math.round(100 * meanSnrDb) / 100.0);
        int bsAntennas = deployment.bsAntennas().ports();
        List<UplinkCodebookSource> codebooks = new ArrayList<>();
        List<Ue> ues = new ArrayList<>();
        int allStreams = 0;
        for (UeGroup group : groups) {
            Section own = group.section("uplink");
            int first = group.ids().get(0);
            int streams = readStreams(own, deployment.ues().get(first).antennas(), bsAntennas);
            CodewordRule rule = own.choice("selection", CodewordRule.NEAREST);
            SchemePlan plan = feedback.get(first).plan();
            int period = plan.schemes().get(plan.initial()).context().periodSubframes();
            group.ids().forEach(id -> ues.add(new Ue(codebooks.size(), rule, 1 + id % period, period)));
            codebooks.add(
                    new UplinkCodebookSource(own, deployment, deployment.ues().get(first), streams, rule));
            FillingCoding.checkRoom(
                    plan.coding(),
                    new CodewordFormat(
                            deployment.carrier().grid().subbands().size(),
                            codebooks.get(codebooks.size() - 1).size()),
                    group.section("feedback"));
            allStreams += streams * group.ids().size();
        }
        if (settings.grouping() == UplinkSettings.Grouping.ALL) {
            checkAllFit(section, ues.size(), allStreams, bsAntennas);
        }
        return new UplinkPlan(settings, codebooks, ues);
    }

    private static int readStreams(Section settings, int ueAntennas, int bsAntennas) {
        int streams = settings.integer("streams", 1, 1, 64);
        if (streams > bsAntennas) {
            throw settings.refuse("streams", tooMany(streams, bsAntennas));
        }
        int most = Math.min(ueAntennas, EffectiveChannel.MAX_STREAMS);
        if (streams > most) {
            throw settings.refuse(
                    "streams",
                    "may be at most " + most + ": a UE sends up to " + EffectiveChannel.MAX_STREAMS
                            + ", and this one has " + ueAntennas + " antennas");
        }
        return streams;
    }

    private static void checkAllFit(Section settings, int ues, int streams, int bsAntennas) {
        String cure = "; use fewer, or grouping: greedy";
        if (ues > UplinkSettings.MAX_USERS) {
            throw settings.refuse(
                    "grouping",
                    "would put " + ues + " UEs on one resource, which carries at most " + UplinkSettings.MAX_USERS
                            + cure);
        }
        if (streams > bsAntennas) {
            throw settings.refuse("grouping", tooMany(streams, bsAntennas) + cure);
        }
    }

    private static String tooMany(int streams, int bsAntennas) {
        return streams + " streams on one resource are more than the BS's " + bsAntennas + " antennas can separate";
    }

    /** What a UE with this feedback delay is told. */
    public UeUplink toMessage(int id, int delaySubframes) {
        Ue ue = ues.get(id);
        return UeUplink.newBuilder()
                .setTable(ue.codebook)
                .setSelection(ue.rule.toMessage())
                .setFirstReportSubframe(ue.firstSubframe)
                .setPeriodSubframes(ue.period)
                .setDelaySubframes(delaySubframes)
                .setRotates(settings.receiver() == UplinkSettings.Receiver.CODEWORD)
                .setPowerControl(
                        switch (settings.powerControl()) {
                            case OFF -> UeUplink.PowerControl.POWER_CONTROL_OFF;
                            case MEAN -> UeUplink.PowerControl.POWER_CONTROL_MEAN;
                            case FAST -> UeUplink.PowerControl.POWER_CONTROL_FAST;
                        })
                .setTargetNoise(settings.noise())
                .setMaxBoostDb(settings.maxBoostDb())
                .build();
    }

    public UplinkCodebook codebook(int ue) {
        return codebooks.get(ues.get(ue).codebook).get();
    }
}
