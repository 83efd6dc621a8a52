package csiloop.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.math.Draws;
import csiloop.math.Garbage;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ZeroForcingTest {
    private final Draws draws = new RandomKey(1, 0).draws("test", 0);

    @Test
    void noUserHearsAnotherAndThePowerIsShared() {
        List<ZMatrixRMaj> codewords = new ArrayList<>();
        ZeroForcing all = new ZeroForcing();
        all.add(Matrices.normalised(draws.gaussianMatrix(2, 1)));
        all.clear();
        for (int users = 1; users <= 4; users++) {
            codewords.add(Matrices.normalised(draws.gaussianMatrix(4, 1)));
            double[] gains = new double[users];
            assertThat(all.gainsWith(codewords.get(users - 1), gains)).isTrue();
            assertThat(all.add(codewords.get(users - 1))).isTrue();
            for (int user = 0; user < users; user++) {
                assertThat(Matrices.power(all.precoder(user))).isCloseTo(1.0 / users, within(1e-12));
                assertThat(gains[user]).isCloseTo(all.predictedSinr(user, 1), within(1e-12));
                for (int other = 0; other < users; other++) {
                    // A user whose channel is its codeword has the lower bound 1 / (Nt N0), and the SINR |c^H f|^2 /
                    // N0.
                    double decoded = Matrices.power(Matrices.adjointTimes(codewords.get(other), all.precoder(user)));
                    assertThat(decoded).isCloseTo(other == user ? all.predictedSinr(user, 0.25) : 0, within(1e-12));
                }
            }
        }
        assertThat(all.add(Matrices.normalised(draws.gaussianMatrix(4, 1)))).isFalse();
    }

    @Test
    void usersWithOneCodewordCannotBeSeparated() {
        ZMatrixRMaj codeword = Matrices.normalised(draws.gaussianMatrix(8, 1));
        ZeroForcing all = new ZeroForcing();
        assertThat(all.add(codeword)).isTrue();
        assertThat(all.add(codeword)).isFalse();
        assertThat(all.gainsWith(codeword, new double[2])).isFalse();
        assertThat(all.precoder(0).data).containsExactly(codeword.data, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void theLowerBoundAtASampleIsThatOfItsMatrix(int rx) {
        ZMatrixRMaj h = draws.gaussianMatrix(rx, 4);
        ZMatrixRMaj codeword = Matrices.normalised(draws.gaussianMatrix(4, 1));
        assertThat(ZeroForcing.lowerBoundSinr(
                        Response.of(List.of(h.createLike(), h)), 1, codeword, 0.1, new double[2 * rx]))
                .isCloseTo(ZeroForcing.lowerBoundSinr(h, codeword, 0.1), within(1e-5));
    }

    @Test
    void tryingGroupsAllocatesNothing() {
        List<ZMatrixRMaj> codewords = Stream.generate(() -> Matrices.normalised(draws.gaussianMatrix(8, 1)))
                .limit(4)
                .toList();
        ZeroForcing all = new ZeroForcing();
        double[] gains = new double[4];
        assertThat(Garbage.bytesPerTurn(100, turn -> {
                    all.clear();
                    for (int user = 0; user < 4; user++) {
                        all.gainsWith(codewords.get(user), gains);
                        all.add(codewords.get(user));
                    }
                }))
                .isLessThan(Garbage.NONE);
    }
}
