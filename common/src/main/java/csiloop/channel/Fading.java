package csiloop.channel;

import csiloop.api.Internal;
import csiloop.radio.Band;
import csiloop.radio.Response;
import java.util.List;

/** One link's channel in one drop. Owned by one thread, since it may keep scratch space. */
public interface Fading {
    /** How far {@link #evaluateRoughly} may miss each ray or sinusoid, relative to its amplitude. */
    double ROUGH_ERROR = 1e-3;

    /** Overwrites {@code out}. The result depends on the subframe alone, never on earlier calls. */
    void evaluate(int subframe, Response out);

    /** The same, but it need write only these bands. */
    @Internal
    default void evaluate(int subframe, List<Band> bands, Response out) {
        evaluate(subframe, out);
    }

    /** The same for one of the many links of a layout of cells: it need write only these bands, and may be slightly off. */
    default void evaluateRoughly(int subframe, List<Band> bands, Response out) {
        evaluate(subframe, out);
    }
}
