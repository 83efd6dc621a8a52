package csiloop.lab.capture;

import csiloop.settings.InputException;
import csiloop.v1.Configuration;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.Hello;
import csiloop.v1.UeConfiguration;
import csiloop.v1.Uplink;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The sessions of one BS that took part in its run, subframe by subframe. Those refused, lost before it or joined later are left out. */
final class Recording implements AutoCloseable {
    /** A BS is never this far ahead of a session, so that session's messages have ended. */
    private static final int MAX_WAITING = 256;

    /** How one session began. */
    record Opening(int session, Hello hello, Configuration configuration) {
        List<Integer> ues() {
            return configuration.getUesList().stream()
                    .map(UeConfiguration::getUe)
                    .toList();
        }
    }

    private final List<Opening> openings = new ArrayList<>();
    private final List<String> notes;
    private final CaptureReader reader;
    private final Map<Integer, Queue<Envelope>> downlinks = new HashMap<>();
    private final Map<Integer, Queue<Envelope>> uplinks = new HashMap<>();

    /** Reads the file once to find the sessions, and then again as their messages are asked for. */
    Recording(Path file) {
        Map<Integer, Hello> hellos = new HashMap<>();
        Map<Integer, Configuration> configurations = new HashMap<>();
        Set<Integer> started = new HashSet<>();
        try (CaptureReader survey = new CaptureReader(file)) {
            for (var frame = survey.next(); frame.isPresent(); frame = survey.next()) {
                int session = frame.get().session();
                Envelope envelope = frame.get().envelope();
                if (envelope.hasHello()) {
                    hellos.putIfAbsent(session, envelope.getHello());
                } else if (envelope.hasConfiguration()) {
                    configurations.putIfAbsent(session, envelope.getConfiguration());
                } else if (envelope.hasDownlink()
                        && started.add(session)
                        && !joinsLate(envelope.getDownlink(), configurations.get(session))) {
                    Hello hello = hellos.get(session);
                    Configuration configuration = configurations.get(session);
                    if (hello == null || configuration == null || configuration.getUesCount() == 0) {
                        throw new InputException(file + " lacks the start of session " + session
                                + "; capture from before the UEs connect");
                    }
                    openings.add(new Opening(session, hello, configuration));
                    downlinks.put(session, new ArrayDeque<>());
                    uplinks.put(session, new ArrayDeque<>());
                }
            }
            notes = survey.notes();
        }
        if (openings.isEmpty()) {
            throw new InputException(file + " ends before the first subframe, so there is nothing to replay");
        }
        openings.sort(Comparator.comparing(opening -> opening.ues().get(0)));
        reader = new CaptureReader(file);
    }

    /** In the order of their UEs. */
    List<Opening> openings() {
        return openings;
    }

    List<String> notes() {
        return notes;
    }

    Optional<Downlink> nextDownlink(Opening opening) {
        return next(Objects.requireNonNull(downlinks.get(opening.session))).map(Envelope::getDownlink);
    }

    Optional<Uplink> nextUplink(Opening opening) {
        return next(Objects.requireNonNull(uplinks.get(opening.session))).map(Envelope::getUplink);
    }

    @Override
    public void close() {
        reader.close();
    }

    private static boolean joinsLate(Downlink first, @Nullable Configuration configuration) {
        return configuration != null && (first.getDrop() > 0 || first.getSubframe() > 0);
    }

    private Optional<Envelope> next(Queue<Envelope> wanted) {
        while (wanted.isEmpty()) {
            Optional<CaptureReader.Frame> frame = reader.next();
            if (frame.isEmpty()) {
                break;
            }
            Envelope envelope = frame.get().envelope();
            Queue<Envelope> queue = (envelope.hasDownlink() ? downlinks : uplinks)
                    .get(frame.get().session());
            if (queue != null && (envelope.hasDownlink() || envelope.hasUplink())) {
                queue.add(envelope);
                if (queue.size() > MAX_WAITING) {
                    break;
                }
            }
        }
        return Optional.ofNullable(wanted.poll());
    }
}
