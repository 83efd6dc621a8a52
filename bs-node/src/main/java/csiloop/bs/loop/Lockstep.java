package csiloop.bs.loop;

import csiloop.bs.session.Step;
import csiloop.bs.session.UeSession;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.Uplink;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** Steps a run as fast as its peers answer. The BS runs ahead of them as far as it can without missing anything. */
public final class Lockstep extends RunLoop {
    private long lastNs;

    public Lockstep(Parts parts) {
        super(parts);
    }

    @Override
    void runDrop(DropLoop loop) throws SessionEnd, IOException {
        int subframes = scenario().subframesPerDrop();
        int answered = 0;
        lastNs = clock.nowNs();
        for (int subframe = 0; subframe < subframes; subframe++) {
            for (; answered <= subframe - loop.lookAheadSubframes(); answered++) {
                take(loop, answered);
            }
            sessions.awaitAny();
            Step step = step(loop, subframe);
            for (UeSession session : sessions.all()) {
                Downlink downlink = session.prepare(step, scenario(), false).downlink();
                parts.network().sendBatched(session.peer, Envelope.newBuilder().setDownlink(downlink));
            }
        }
        for (; answered < subframes; answered++) {
            take(loop, answered);
        }
    }

    /** Awaits every host's answer, and takes the reports in the order of UE ids, so that the split into hosts cannot show. */
    private void take(DropLoop loop, int subframe) throws SessionEnd, IOException {
        while (sessions.owed() <= subframe) {
            sessions.attend();
        }
        List<Uplink> uplinks = sessions.all().stream()
                .flatMap(session -> session.takeAnswer(subframe).stream())
                .map(UeSession.Answer::uplink)
                .toList();
        uplinks.forEach(loop::collect);
        loop.closeBefore(subframe + 1);
        for (SentReport report : byUe(uplinks, SentReport::allOf)) {
            loop.enter(report);
        }
        loop.enterCodewords(byUe(uplinks, SentReport::codewordsOf));

        long nowNs = clock.nowNs();
        measuredNs += subframe >= scenario().warmupSubframes() ? nowNs - lastNs : 0;
        lastNs = nowNs;
    }

    private static List<SentReport> byUe(List<Uplink> uplinks, Function<Uplink, List<SentReport>> reportsOf) {
        List<SentReport> reports = new ArrayList<>();
        uplinks.forEach(uplink -> reports.addAll(reportsOf.apply(uplink)));
        reports.sort(Comparator.comparingInt(SentReport::ue));
        return reports;
    }
}
