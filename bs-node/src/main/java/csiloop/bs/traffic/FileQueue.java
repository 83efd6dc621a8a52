package csiloop.bs.traffic;

import csiloop.math.RandomKey;
import csiloop.settings.Numerology;
import csiloop.settings.RunFailure;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** A UE's files, first in first out. */
public final class FileQueue implements Backlog {
    private static final class File {
        final Traffic.Arrival arrival;
        long waiting;
        long underWay;
        long delivered;
        long dropped;
        int lastSubframe;

        File(Traffic.Arrival arrival) {
            this.arrival = arrival;
            waiting = arrival.bits();
        }
    }

    private record Block(int process, int firstLayer) {}

    private record Segment(File file, long bits) {}

    private final int ue;
    private final Numerology numerology;
    private final double timeoutS;
    private final Supplier<Traffic.Arrival> arrivals;

    /** Those with bits that wait or are under way. */
    private final Deque<File> open = new ArrayDeque<>();

    private final Map<Block, List<Segment>> blocks = new LinkedHashMap<>();
    private final List<FileRecord> ended = new ArrayList<>();
    private Traffic.Arrival next;
    private long waitingBits;
    private int idleSubframes = Integer.MAX_VALUE / 2;
    private int now;

    public FileQueue(Traffic traffic, RandomKey key, Traffic.User user, Numerology numerology) {
        ue = user.ue();
        this.numerology = numerology;
        timeoutS = traffic.timeoutS();
        arrivals = traffic.arrivals(key, user);
        next = following(0);
    }

    /** A plug-in's model could otherwise stall the run, or make bits out of nothing. */
    private Traffic.Arrival following(double lastS) {
        Traffic.Arrival arrival = arrivals.get();
        if (!(arrival.timeS() > lastS) || arrival.bits() <= 0) {
            throw new RunFailure("the traffic model gave " + arrival
                    + "; each must have bits, and come later than the last and than 0");
        }
        return arrival;
    }

    @Override
    public void advance(int subframe) {
        now = subframe;
        while (next.timeS() <= numerology.seconds(subframe)) {
            open.add(new File(next));
            waitingBits += next.bits();
            next = following(next.timeS());
        }
        List<File> expired = List.of();
        if (!open.isEmpty() && isExpired(open.getFirst())) {
            expired = open.stream().takeWhile(this::isExpired).toList();
        }
        for (File file : expired) {
            waitingBits -= file.waiting;
            file.dropped += file.waiting;
            file.waiting = 0;
            closeIfDone(file);
        }
        idleSubframes = open.isEmpty() ? idleSubframes + 1 : 0;
    }

    /** A block of this subframe would be too late for it. */
    private boolean isExpired(File file) {
        return numerology.seconds(now + 1L) - file.arrival.timeS() > timeoutS;
    }

    @Override
    public long waitingBits() {
        return waitingBits;
    }

    @Override
    public int idleSubframes() {
        return idleSubframes;
    }

    @Override
    public int load(int process, int firstLayer, int capacityBits) {
        List<Segment> segments = new ArrayList<>(2);
        long room = capacityBits;
        for (Iterator<File> files = open.iterator(); room > 0 && files.hasNext(); ) {
            File file = files.next();
            long bits = Math.min(room, file.waiting);
            if (bits > 0) {
                segments.add(new Segment(file, bits));
                file.waiting -= bits;
                file.underWay += bits;
                waitingBits -= bits;
                room -= bits;
            }
        }
        blocks.put(new Block(process, firstLayer), segments);
        return (int) (capacityBits - room);
    }

    @Override
    public void deliver(int process, int firstLayer, int subframe) {
        for (Segment segment : unload(new Block(process, firstLayer))) {
            segment.file.delivered += segment.bits;
            segment.file.lastSubframe = Math.max(segment.file.lastSubframe, subframe);
            closeIfDone(segment.file);
        }
    }

    @Override
    public void giveBack(int process, int firstLayer) {
        for (Segment segment : unload(new Block(process, firstLayer))) {
            segment.file.waiting += segment.bits;
            waitingBits += segment.bits;
        }
    }

    @Override
    public void giveBackAll() {
        List.copyOf(blocks.keySet()).forEach(block -> giveBack(block.process, block.firstLayer));
    }

    private List<Segment> unload(Block block) {
        List<Segment> segments = Objects.requireNonNull(blocks.remove(block));
        segments.forEach(segment -> segment.file.underWay -= segment.bits);
        return segments;
    }

    private void closeIfDone(File file) {
        if (file.waiting + file.underWay == 0) {
            open.remove(file);
            ended.add(record(
                    file,
                    file.dropped > 0 ? file.arrival.timeS() + timeoutS : numerology.seconds(file.lastSubframe + 1L)));
        }
    }

    private FileRecord record(File file, double endS) {
        return new FileRecord(
                ue,
                file.arrival.timeS(),
                endS,
                file.arrival.bits(),
                file.delivered,
                file.waiting + file.underWay,
                file.dropped);
    }

    @Override
    public void moveEnded(List<FileRecord> into) {
        if (!ended.isEmpty()) {
            into.addAll(ended);
            ended.clear();
        }
    }

    @Override
    public List<FileRecord> finish() {
        return open.stream()
                .map(file -> record(file, numerology.seconds(now + 1L)))
                .toList();
    }
}
