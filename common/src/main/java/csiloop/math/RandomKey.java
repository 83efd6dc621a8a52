package csiloop.math;

/**
 * The root of all randomness in one drop. Draws are keyed by what they are for, not taken from a shared stream, so
 * two runs that differ in one setting see the same fading, noise and errors.
 */
public record RandomKey(long seed, int drop) {
    /** The draws for one purpose, one entity (a UE or a link) and one subframe. Equal arguments give equal draws. */
    public Draws draws(String purpose, long entity, long subframe) {
        long state = absorb(absorb(0, seed), drop);
        return new Draws(absorb(absorb(absorb(state, purpose.hashCode()), entity), subframe));
    }

    /** The draws for something that is settled once in a drop. */
    public Draws draws(String purpose, long entity) {
        return draws(purpose, entity, -1);
    }

    private static long absorb(long state, long value) {
        return Draws.mix(Draws.mix(state + Draws.GOLDEN_GAMMA) ^ value);
    }
}
