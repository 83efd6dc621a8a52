package csiloop.channel;

import csiloop.radio.Response;

/** One link's channel in one drop. Owned by one thread, since it may keep scratch space. */
public interface Fading {
    /** Overwrites {@code out}. The result depends on the subframe alone, never on earlier calls. */
    void evaluate(int subframe, Response out);
}
