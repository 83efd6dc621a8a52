package csiloop.bs.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.bs.results.ResultFolder;
import csiloop.math.Kernels;
import csiloop.radio.Carrier;
import csiloop.radio.Grid;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecordingQueueTest {
    private static RecordingQueue queue() throws IOException {
        Carrier carrier = new Carrier(2.5e9, 10e6, 0, Grid.uniform(9e6, 1, 1));
        return new RecordingQueue(
                new Recorder(
                        new ResultFolder(Path.of("")), new Counts(), carrier, List.of(), 0, false, Kernels.scalar()),
                true);
    }

    @Test
    void entriesAreRecordedInOrderOnAnotherThread() throws IOException {
        List<Integer> recorded = new ArrayList<>();
        Set<Thread> threads = new HashSet<>();
        try (RecordingQueue queue = queue()) {
            for (int subframe : IntStream.range(0, 1001).toArray()) {
                queue.add(recorder -> {
                    recorded.add(subframe);
                    threads.add(Thread.currentThread());
                });
                queue.tick();
            }
            queue.caughtUp();
        }
        assertThat(recorded).isEqualTo(IntStream.range(0, 1001).boxed().toList());
        assertThat(threads).hasSize(1).doesNotContain(Thread.currentThread());
    }

    @Test
    void aFullDiskReachesTheHost() throws IOException {
        try (RecordingQueue queue = queue()) {
            queue.add(recorder -> {
                throw new IOException("no space");
            });
            queue.caughtUp();
            assertThatThrownBy(queue::check).isInstanceOf(IOException.class).hasMessage("no space");
        }
    }
}
