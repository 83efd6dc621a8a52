package csiloop.report.scheme;

import csiloop.link.CqiTable;
import csiloop.math.Matrices;
import csiloop.program.ProgramUser;
import csiloop.report.Csi;
import csiloop.report.ModeKind;
import csiloop.settings.RunFailure;
import org.ejml.data.ZMatrixRMaj;

/** A reader or a codebook may be a plug-in's, and a precoder with too much power would pass for a good one. */
final class CsiCheck {
    private static final double POWER_TOLERANCE = 2e-3;

    private CsiCheck() {}

    static Csi checked(Csi csi, Scheme scheme) {
        ModeKind.Context context = scheme.context();
        require(context.ranks().contains(csi.rank()), scheme, "a rank that is not allowed");
        require(csi.rank() > 1 || csi.secondCqi().isEmpty(), scheme, "two codewords at rank 1");
        for (int codeword = 0; codeword < csi.codewords().size(); codeword++) {
            require(
                    csi.cqiOf(codeword).length == context.grid().subbands().size(),
                    scheme,
                    "other than one CQI for each subband");
            for (int cqi : csi.cqiOf(codeword)) {
                require(cqi >= 0 && cqi <= CqiTable.LEVELS, scheme, "a CQI outside 0 to 15");
            }
        }
        require(csi.precoders().size() == context.grid().samples(), scheme, "other than one precoder for each sample");
        if (context.precoders() instanceof ProgramUser) {
            // They are checked as they leave the pipe, and a look at them now would break up the batch.
            return csi;
        }
        for (int sample = 0; sample < csi.precoders().size(); sample++) {
            ZMatrixRMaj w = csi.precoders().get(sample);
            if (sample > 0 && w == csi.precoders().get(sample - 1)) {
                continue;
            }
            require(
                    w.numRows == context.precoders().ports() && w.numCols == csi.rank(),
                    scheme,
                    "a precoder that is not ports x rank");
            require(Math.abs(Matrices.power(w) - 1) < POWER_TOLERANCE, scheme, "a precoder whose power is not 1");
        }
        return csi;
    }

    private static void require(boolean condition, Scheme scheme, String fault) {
        if (!condition) {
            throw new RunFailure(
                    "report mode " + scheme.modeName() + " with codebook " + scheme.codebookName() + " gave " + fault);
        }
    }
}
