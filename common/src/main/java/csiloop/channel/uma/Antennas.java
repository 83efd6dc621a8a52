package csiloop.channel.uma;

import csiloop.channel.fading.PanelFading;
import csiloop.math.Draws;
import csiloop.math.Matrices;
import csiloop.radio.AntennaArray;
import csiloop.radio.Direction;
import csiloop.radio.PortPattern;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/** What the two arrays make of a ray (TR 38.901, 7.5 step 11, with the polarisation model 2 of 7.3.2). */
record Antennas(AntennaArray bs, PortPattern port, AntennaArray ue) {
    private int slants() {
        return bs.shape() == AntennaArray.Shape.CROSS_POLAR ? 2 : 1;
    }

    private PortPattern.Field field(Ray ray, double bearingRad) {
        return port.towards(new Direction(
                ray.departure().azimuthRad() - bearingRad, ray.departure().zenithRad()));
    }

    /** The mean over the rays' phases and the antenna pairs. An end with two slants takes half of either polarisation. */
    double gain(List<Ray> rays, double bearingRad) {
        boolean bothVertical = slants() == 1 && ue.shape() != AntennaArray.Shape.CROSS_POLAR;
        double sum = 0;
        for (Ray ray : rays) {
            PortPattern.Field field = field(ray, bearingRad);
            double copolar = bothVertical ? 0.5 + StrictMath.cos(2 * field.rotationRad()) / 2 : 0.5;
            sum += ray.power() * field.amplitude() * field.amplitude() * (copolar + ray.crossPower() * (1 - copolar));
        }
        return sum;
    }

    /** {@code scale} multiplies its power. The draws give its phases. */
    PanelFading.Ray received(Ray ray, double bearingRad, Users.User user, double scale, Draws draws) {
        PortPattern.Field field = field(ray, bearingRad);
        int places = bs.size() / slants();
        ZMatrixRMaj sent = new ZMatrixRMaj(2, slants());
        for (int slant = 0; slant < slants(); slant++) {
            double radians = bs.elements().get(slant * places).slantRad() + field.rotationRad();
            sent.setReal(0, slant, StrictMath.cos(radians));
            sent.setReal(1, slant, StrictMath.sin(radians));
        }
        Direction arrival = new Direction(
                ray.arrival().azimuthRad() - user.orientationRad(),
                ray.arrival().zenithRad());
        double[] ueTurns = ue.phaseTurns(arrival);
        ZMatrixRMaj taken = Matrices.ofPhases(
                ue.size(), 2, field.amplitude() * Math.sqrt(scale * ray.power()), (antenna, plane) -> ueTurns[antenna]);
        for (int antenna = 0; antenna < ue.size(); antenna++) {
            // Each antenna is vertical or horizontal.
            taken.set(antenna, ue.elements().get(antenna).slantRad() == 0 ? 1 : 0, 0, 0);
        }
        return new PanelFading.Ray(
                ray.delayS(),
                user.dopplerHz()
                        * ray.arrival().along(StrictMath.cos(user.headingRad()), StrictMath.sin(user.headingRad()), 0),
                Matrices.times(Matrices.times(taken, polarisation(ray, draws)), sent),
                Arrays.copyOf(bs.phaseTurns(field.local()), places));
    }

    /** The direct ray's phase follows from its length in wavelengths, which is as good as uniform. */
    private static ZMatrixRMaj polarisation(Ray ray, Draws draws) {
        double[] turns = {draws.uniform(), draws.uniform(), draws.uniform(), draws.uniform()};
        turns[3] = ray.direct() ? turns[0] + 0.5 : turns[3];
        ZMatrixRMaj b = Matrices.ofPhases(2, 2, 1, (row, column) -> turns[2 * row + column]);
        for (int cross = 2; cross < 6; cross++) {
            b.data[cross] *= Math.sqrt(ray.crossPower());
        }
        return b;
    }
}
