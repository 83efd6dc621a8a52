package csiloop.lab.conform.bs;

import csiloop.lab.conform.rig.CaseFailure;
import csiloop.lab.conform.rig.Trial;
import csiloop.link.CqiTable;
import csiloop.uplink.CodewordFormat;
import csiloop.uplink.UplinkCodebook;
import csiloop.v1.CodewordTable;
import csiloop.v1.Configuration;
import csiloop.v1.Downlink;
import csiloop.v1.TestSetup;
import csiloop.v1.UeUplink;
import csiloop.v1.Uplink;
import csiloop.v1.UplinkGrant;
import csiloop.v1.UplinkTransmission;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** The uplink of the UE that the tester plays: random codewords, and a signal from its first antenna for each grant. */
final class MadeUpUplink {
    private final Trial trial;
    private final UeUplink terms;
    private final CodewordFormat format;
    private int grants;

    MadeUpUplink(Trial trial, TestSetup setup, Configuration told) {
        this.trial = trial;
        terms = told.getUes(0).getUplink();
        CaseFailure.require(
                terms.getTable() >= 0 && terms.getTable() < told.getCodewordTablesCount(),
                ConfigurationCheck.place("ues[0].uplink.table"),
                "a position in codeword_tables",
                terms.getTable());
        CodewordTable table = told.getCodewordTables(terms.getTable());
        format = new CodewordFormat(trial.grid().subbands().size(), 1 << setup.getCodewordBits());
        CaseFailure.requireEqual(ConfigurationCheck.place("codeword_tables.streams"), 1, table.getStreams());
        CaseFailure.requireEqual(
                ConfigurationCheck.place("codeword_tables.codewords (their count)"),
                2 * format.codewords() * setup.getPorts(),
                table.getCodewordsCount());
        CaseFailure.requireEqual(
                ConfigurationCheck.place("ues[0].uplink.delay_subframes"),
                setup.getDelaySubframes(),
                terms.getDelaySubframes());
        CaseFailure.require(
                terms.getPeriodSubframes() > 0,
                ConfigurationCheck.place("ues[0].uplink.period_subframes"),
                "at least 1",
                terms.getPeriodSubframes());
    }

    static List<ZMatrixRMaj> codewords(Configuration configuration) {
        return UplinkCodebook.codewords(configuration.getCodewordTables(0), configuration.getPorts());
    }

    void answer(Downlink downlink, Uplink.Builder answer) {
        int subframe = downlink.getSubframe();
        int elapsed = subframe - terms.getFirstReportSubframe();
        if (elapsed >= 0 && elapsed % terms.getPeriodSubframes() == 0) {
            answer.addCodewords(trial.schemes(0)
                    .coding()
                    .encode(MadeUpReports.draw(format, subframe))
                    .toMessage(0, subframe));
        }
        String place = CaseFailure.place(subframe, "grants");
        int most = elapsed >= terms.getDelaySubframes() ? 1 : 0;
        CaseFailure.require(
                downlink.getGrantsCount() <= most,
                place,
                most == 0 ? "none before a codeword is usable" : "at most one",
                downlink.getGrantsCount());
        for (UplinkGrant grant : downlink.getGrantsList()) {
            check(grant, place);
            grants++;
            UplinkTransmission.Builder sent = answer.addTransmissionsBuilder();
            int samples = trial.grid().samplesIn(grant.getSubbandsList());
            int floats = 2 * trial.schemes(0).antennas();
            IntStream.range(0, samples * floats).forEach(i -> sent.addPrecoders(i % floats == 0 ? 1 : 0));
        }
    }

    void conclude() {
        CaseFailure.require(grants > 0, "all subframes, field grants", "at least one", "none");
    }

    private void check(UplinkGrant grant, String place) {
        CaseFailure.requireEqual(place + ".ue", 0, grant.getUe());
        List<Integer> valid = IntStream.range(0, format.subbands())
                .boxed()
                .filter(grant.getSubbandsList()::contains)
                .toList();
        CaseFailure.require(
                !valid.isEmpty() && valid.equals(grant.getSubbandsList()),
                place + ".subbands",
                "some of the grid's, rising",
                grant.getSubbandsList());
        CaseFailure.require(
                grant.getMcs() >= 1 && grant.getMcs() <= CqiTable.LEVELS, place + ".mcs", "1 to 15", grant.getMcs());
    }
}
