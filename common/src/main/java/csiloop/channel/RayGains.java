package csiloop.channel;

import csiloop.math.Draws;
import csiloop.math.Matrices;
import csiloop.radio.AntennaArray;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * The rx x tx gain of a ray between two arrays: u_r^T X b_t exp(j 2 pi (phase of r + phase of t)). The vectors u and b
 * are (cos slant, sin slant), and X is the ray's 2 x 2 polarisation matrix, whose four phases are independent and whose
 * cross terms are weaker by the cross-polar ratio (TR 25.996, 5.5.1). Between vertical elements it is one random phase.
 */
final class RayGains {
    private final AntennaArray ue;
    private final AntennaArray bs;
    private final double crossAmplitude;
    private final ZMatrixRMaj ueFields;
    private final ZMatrixRMaj bsFields;
    private final double meanPower;

    /** {@code xpr} is a ratio of powers. */
    RayGains(AntennaArray ue, AntennaArray bs, double xpr) {
        this.ue = ue;
        this.bs = bs;
        crossAmplitude = 1 / Math.sqrt(xpr);
        ueFields = fields(ue);
        bsFields = fields(bs);
        double ueVertical = verticalShare(ueFields);
        double bsVertical = verticalShare(bsFields);
        double copolar = ueVertical * bsVertical + (1 - ueVertical) * (1 - bsVertical);
        meanPower = copolar + (1 - copolar) / xpr;
    }

    /** Draws one ray's phases. Over those and over antenna pairs, the mean of |gain|^2 is {@code power}. */
    ZMatrixRMaj draw(double power, double departureRad, double arrivalRad, Draws draws) {
        ZMatrixRMaj polarisation = new ZMatrixRMaj(2, 2);
        for (int row = 0; row < 2; row++) {
            for (int column = 0; column < 2; column++) {
                double size = Math.sqrt(power / meanPower) * (row == column ? 1 : crossAmplitude);
                double radians = draws.uniform(-Math.PI, Math.PI);
                polarisation.set(row, column, size * StrictMath.cos(radians), size * StrictMath.sin(radians));
            }
        }
        ZMatrixRMaj receive = steered(ue, ueFields, arrivalRad);
        ZMatrixRMaj transmit = CommonOps_ZDRM.transpose(steered(bs, bsFields, departureRad), null);
        return Matrices.times(Matrices.times(receive, polarisation), transmit);
    }

    /** A row for each element: its vertical and its horizontal field. */
    private static ZMatrixRMaj fields(AntennaArray array) {
        ZMatrixRMaj fields = new ZMatrixRMaj(array.size(), 2);
        for (int element = 0; element < array.size(); element++) {
            double slantRad = array.elements().get(element).slantRad();
            fields.setReal(element, 0, StrictMath.cos(slantRad));
            fields.setReal(element, 1, StrictMath.sin(slantRad));
        }
        return fields;
    }

    private static double verticalShare(ZMatrixRMaj fields) {
        return Matrices.power(Matrices.firstColumns(fields, 1)) / fields.numRows;
    }

    private static ZMatrixRMaj steered(AntennaArray array, ZMatrixRMaj fields, double azimuthRad) {
        ZMatrixRMaj phases =
                Matrices.ofPhases(array.size(), 1, 1, (element, unused) -> array.phaseTurns(element, azimuthRad));
        ZMatrixRMaj steered = fields.createLike();
        for (int element = 0; element < array.size(); element++) {
            for (int plane = 0; plane < 2; plane++) {
                double field = fields.getReal(element, plane);
                steered.set(element, plane, field * phases.getReal(element, 0), field * phases.getImag(element, 0));
            }
        }
        return steered;
    }
}
