package csiloop.bs.host;

import csiloop.report.Scheme;
import csiloop.scenario.Scenario;
import csiloop.settings.IdRanges;
import csiloop.v1.ChannelSource;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.wire.Protocol;
import csiloop.wire.SessionEnd;
import java.util.HashSet;
import java.util.List;
import java.util.TreeSet;

/** Decides on a UE host's Hello. */
final class Admission {
    private Admission() {}

    /** The UEs that the host gets, rising, out of those that are free. */
    static List<Integer> grant(Hello hello, List<Integer> free, Scenario scenario) throws SessionEnd {
        if (hello.getProtocolVersion() != Protocol.VERSION) {
            throw new SessionEnd(
                    Goodbye.Reason.REASON_UNSUPPORTED_VERSION,
                    "this BS speaks version " + Protocol.VERSION + ", not " + hello.getProtocolVersion());
        }
        SessionEnd.require(
                hello.getChannelSource() == ChannelSource.CHANNEL_SOURCE_LOCAL
                        || hello.getChannelSource() == ChannelSource.CHANNEL_SOURCE_STREAMED,
                () -> "the Hello must ask for a local or a streamed channel");
        List<Integer> asked = hello.getUesCount() == 0 ? free : List.copyOf(new TreeSet<>(hello.getUesList()));
        if (asked.isEmpty() || !new HashSet<>(free).containsAll(asked)) {
            throw new SessionEnd(
                    Goodbye.Reason.REASON_UES_UNAVAILABLE,
                    "the scenario has UEs 0-" + (scenario.feedback().size() - 1) + ", and "
                            + (free.isEmpty() ? "none is free" : "free are " + IdRanges.format(free)));
        }
        for (int ue : asked) {
            for (Scheme scheme : scenario.feedback().get(ue).plan().possible()) {
                if (!scheme.codebookName().equals(Scheme.NO_CODEBOOK)) {
                    requireCapability(hello.getCodebooksList(), "codebook", scheme.codebookName());
                }
                requireCapability(hello.getReportModesList(), "report mode", scheme.modeName());
            }
        }
        return asked;
    }

    private static void requireCapability(List<String> declared, String sort, String needed) throws SessionEnd {
        if (!declared.isEmpty() && !declared.contains(needed)) {
            throw new SessionEnd(
                    Goodbye.Reason.REASON_UNSUPPORTED_CONFIGURATION,
                    "the scenario needs " + sort + " " + needed + ", which the UE host does not have");
        }
    }
}
