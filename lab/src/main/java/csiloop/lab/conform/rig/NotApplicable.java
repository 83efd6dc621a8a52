package csiloop.lab.conform.rig;

import csiloop.wire.Capabilities;
import java.util.List;

/** The case needs something that the node does not declare. */
public final class NotApplicable extends RuntimeException {
    private static final long serialVersionUID = 1;

    public NotApplicable(String why) {
        super(why);
    }

    public static void unlessDeclared(Capabilities declared, Capabilities needed) {
        List<String> lacking = declared.lacking(needed);
        if (!lacking.isEmpty()) {
            throw new NotApplicable("the node does not declare " + String.join(" or ", lacking));
        }
    }
}
