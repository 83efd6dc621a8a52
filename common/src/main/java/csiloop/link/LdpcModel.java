package csiloop.link;

import csiloop.coding.Qam;
import csiloop.math.Logs;
import csiloop.settings.Table;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * How NR's LDPC blocks fail, fitted by least squares to simulated code blocks. For one block, the SNR of 10% failures lies a gap
 * above that at which the modulation carries just so many bits, and the SNR that it needs is Gaussian in dB.
 */
public final class LdpcModel {
    private static final Map<Qam, MutualInformation> INFORMATION = new ConcurrentHashMap<>();

    public static final LdpcModel STANDARD =
            new LdpcModel(Table.load("nr-ldpc-awgn").rows());

    /** One code block, CRC included, on so many bits of the channel. */
    public record CodeBlock(Qam modulation, int bits, double channelBits) {
        static CodeBlock of(Table.Row row) {
            return new CodeBlock(
                    Qam.withBits(row.integer("bits_per_symbol")),
                    row.integer("code_block_bits"),
                    row.number("channel_bits"));
        }

        double rate() {
            return bits / channelBits;
        }

        private MutualInformation information() {
            return INFORMATION.computeIfAbsent(modulation, MutualInformation::of);
        }

        private double limitDb() {
            return Logs.toDb(information().sinrFor(modulation.bits() * rate()));
        }

        /** A short block needs more, as 1 / sqrt(bits), and most of all at the ends of the range of rates. */
        private double[] gapTerms() {
            double shortness = 1 / Math.sqrt(bits);
            return new double[] {
                1,
                rate(),
                shortness * modulation.bits(),
                shortness * StrictMath.log(rate()),
                StrictMath.log(1 - rate()) / bits
            };
        }

        private double[] widthTerms() {
            double shortness = 1 / Math.sqrt(bits);
            return new double[] {
                shortness, shortness * modulation.bits(), shortness * StrictMath.log(1 - rate()), 1.0 / bits
            };
        }
    }

    private final double[] gapWeights;

    /** Those of the distance in dB from 50% failures to 10%. */
    private final double[] widthWeights;

    /** Fits the model to some rows of the table {@code nr-ldpc-awgn}. */
    LdpcModel(List<Table.Row> simulated) {
        gapWeights = fit(
                simulated,
                CodeBlock::gapTerms,
                row -> row.number("snr_db_bler10") - CodeBlock.of(row).limitDb());
        widthWeights =
                fit(simulated, CodeBlock::widthTerms, row -> row.number("snr_db_bler10") - row.number("snr_db_bler50"));
    }

    /** The curve of a transport block, which fails if any of its code blocks does. The rate must be below 1. */
    public ErrorCurve curve(CodeBlock block, int codeBlocks) {
        double deviationDb = dot(widthWeights, block.widthTerms()) / deviations(0.1, 1);
        double medianDb = block.limitDb() + dot(gapWeights, block.gapTerms()) - deviationDb * deviations(0.1, 1);
        double tenthDb = medianDb + deviationDb * deviations(0.1, codeBlocks);
        double halfDb = medianDb + deviationDb * deviations(0.5, codeBlocks);
        return new ErrorCurve(tenthDb, StrictMath.log(9) / (tenthDb - halfDb), block.information());
    }

    /** How many standard deviations above its median each of so many code blocks is, when they fail together at this rate. */
    private static double deviations(double errorRate, int codeBlocks) {
        double each = 1 - StrictMath.pow(1 - errorRate, 1.0 / codeBlocks);
        // Rounded, since the library's last bits may depend on the JVM.
        return (float) (Math.sqrt(2) * InverseErfc.value(2 * each));
    }

    private static double[] fit(
            List<Table.Row> rows, Function<CodeBlock, double[]> terms, ToDoubleFunction<Table.Row> target) {
        List<double[]> regressors = rows.stream().map(CodeBlock::of).map(terms).toList();
        ZMatrixRMaj x = new ZMatrixRMaj(rows.size(), regressors.get(0).length);
        ZMatrixRMaj y = new ZMatrixRMaj(rows.size(), 1);
        for (int row = 0; row < x.numRows; row++) {
            y.setReal(row, 0, target.applyAsDouble(rows.get(row)));
            for (int term = 0; term < x.numCols; term++) {
                x.setReal(row, term, regressors.get(row)[term]);
            }
        }
        ZMatrixRMaj weights = new ZMatrixRMaj(x.numCols, 1);
        CommonOps_ZDRM.solve(x, y, weights);
        return IntStream.range(0, x.numCols)
                .mapToDouble(term -> weights.getReal(term, 0))
                .toArray();
    }

    private static double dot(double[] weights, double[] terms) {
        double sum = 0;
        for (int i = 0; i < terms.length; i++) {
            sum += weights[i] * terms[i];
        }
        return sum;
    }
}
