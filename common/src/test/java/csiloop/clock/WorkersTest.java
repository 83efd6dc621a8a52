package csiloop.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class WorkersTest {
    @Test
    void piecesRunAtTheSameTimeAndKeepTheirOrder() throws Exception {
        // Nobody gets past the barrier unless three threads are at work.
        CyclicBarrier together = new CyclicBarrier(3);
        try (Workers workers = new Workers(3)) {
            List<Integer> squares = workers.map(List.of(1, 2, 3, 4, 5, 6), piece -> {
                together.await(1, TimeUnit.MINUTES);
                return piece * piece;
            });
            assertThat(squares).containsExactly(1, 4, 9, 16, 25, 36);
        }
    }

    @Test
    void theFailureIsThatOfTheFirstPieceEvenIfItComesLast() {
        CountDownLatch secondHasFailed = new CountDownLatch(1);
        try (Workers workers = new Workers(2)) {
            assertThatThrownBy(() -> workers.map(List.of("first", "second", "third"), piece -> {
                        if (piece.equals("first")) {
                            secondHasFailed.await();
                        } else if (piece.equals("third")) {
                            secondHasFailed.countDown();
                        }
                        throw new IOException(piece);
                    }))
                    .isInstanceOf(IOException.class)
                    .hasMessage("first");
        }
    }
}
