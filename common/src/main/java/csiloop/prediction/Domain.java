package csiloop.prediction;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Response;

/**
 * The coordinates in which a channel is predicted. They have the shape of a {@link Response}, and fall into groups that share a
 * correlation over time.
 */
interface Domain {
    interface Factory {
        Domain create(int ueAntennas, Kernels kernels);
    }

    /** A new channel of zeros. */
    Response zeros();

    /** So many rows in a run share their groups. */
    int rowsTogether();

    /** Within such a run, column c belongs to group c modulo this. */
    int groupsInRow();

    void forward(FloatMatrix channel, FloatMatrix out);

    /** The inverse, in place. */
    void back(FloatMatrix values);

    /** The channel as it is, all in one group. */
    record Antennas(int samples, int rx, int tx) implements Domain {
        @Override
        public Response zeros() {
            return new Response(samples, rx, tx);
        }

        @Override
        public int rowsTogether() {
            return samples;
        }

        @Override
        public int groupsInRow() {
            return 1;
        }

        @Override
        public void forward(FloatMatrix channel, FloatMatrix out) {
            System.arraycopy(channel.re(), 0, out.re(), 0, out.re().length);
            System.arraycopy(channel.im(), 0, out.im(), 0, out.im().length);
        }

        @Override
        public void back(FloatMatrix values) {}
    }
}
