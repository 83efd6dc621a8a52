package csiloop.ue.host;

import csiloop.codebook.Codebook;
import csiloop.report.scheme.SchemeMessages;
import csiloop.scenario.Deployment;
import csiloop.settings.InputException;
import csiloop.v1.Configuration;
import csiloop.v1.FeedbackScheme;
import csiloop.v1.UeConfiguration;

/**
 * Adds up the large arrays that a Configuration leads to, and refuses it once they pass the heap. Sizes that are each
 * allowed can still multiply to terabytes. It leaves out what is small, so that it does not refuse a run that would fit.
 */
final class Footprint {
    private static final int COMPLEX_FLOAT_BYTES = 2 * Float.BYTES;
    private static final int COMPLEX_DOUBLE_BYTES = 2 * Double.BYTES;

    private final Configuration configuration;
    private final long heapBytes;
    private final long samples;
    private final long ports;

    /** Of all schemes, the most that a UE's search holds, and the most that a reader's newest report does. */
    private long searchBytes;

    private long reportBytes;
    private long bytes;

    /**
     * Starts with the schemes' tables, which all UEs share. The Configuration's sizes must each be within their limits, which
     * keeps the sums from overflowing.
     */
    Footprint(Configuration configuration, long heapBytes) {
        this.configuration = configuration;
        this.heapBytes = heapBytes;
        samples = samples(configuration);
        ports = configuration.getPorts();
        for (int position = 0; position < configuration.getSchemesCount(); position++) {
            addScheme(SchemeMessages.withTable(configuration.getSchemesList(), position));
        }
    }

    static long samples(Configuration configuration) {
        return configuration.getGrid().getSubbandSamplesList().stream()
                .mapToLong(Integer::toUnsignedLong)
                .sum();
    }

    private void addScheme(FeedbackScheme scheme) {
        long bands = scheme.getMode().equals("wideband")
                ? 1
                : configuration.getGrid().getSubbandSamplesCount();
        long search = 0;
        long report = samples * Integer.BYTES;
        add(bands * COMPLEX_DOUBLE_BYTES);
        if (SchemeMessages.precoders(scheme, configuration.getPorts()) instanceof Codebook codebook) {
            for (int rank : scheme.getRanksList()) {
                long size = codebook.ranks().contains(rank) ? codebook.size(rank) : 0;
                // As matrices, and again laid out for the kernels.
                add(size * ports * rank * (COMPLEX_DOUBLE_BYTES + COMPLEX_FLOAT_BYTES));
                // A score for each band and precoder, and the precoders' Gram matrices.
                search += size * (bands * Double.BYTES + (long) rank * rank * COMPLEX_FLOAT_BYTES);
            }
        } else if (scheme.getCodebook().equals("ideal")) {
            int rank = scheme.getRanksList().stream().reduce(0, Math::max);
            report += bands * ports * rank * (COMPLEX_DOUBLE_BYTES + COMPLEX_FLOAT_BYTES);
        }
        searchBytes = Math.max(searchBytes, search);
        reportBytes = Math.max(reportBytes, report);
    }

    void addReaders() {
        add(configuration.getUesCount() * reportBytes);
    }

    /** The BS may move any UE to any scheme, so each counts with the largest. */
    void addDevices() {
        addReaders();
        add(configuration.getUesCount() * searchBytes);
        // A predictor that learns keeps six observations at least.
        int channelsKept = configuration.getSchemesList().stream()
                        .anyMatch(scheme -> scheme.getPrediction().getParametersCount() > 0)
                ? 7
                : 1;
        for (UeConfiguration ue : configuration.getUesList()) {
            add(samples * ue.getAntennas() * ports * COMPLEX_FLOAT_BYTES * channelsKept);
            if (ue.hasUplink()) {
                add((long) Float.BYTES
                        * configuration
                                .getCodewordTables(ue.getUplink().getTable())
                                .getCodewordsCount());
            }
        }
    }

    /** Each UE has a link from every cell. */
    void addChannels(Deployment deployment) {
        for (UeConfiguration ue : configuration.getUesList()) {
            int pairs = ue.getAntennas() * configuration.getPorts();
            add(deployment.cells() * deployment.ues().get(ue.getUe()).channel().linkBytes(pairs));
        }
    }

    private void add(long moreBytes) {
        bytes += moreBytes;
        if (bytes > heapBytes) {
            throw new InputException("the Configuration needs more than this process's " + (heapBytes >> 20)
                    + " MiB of memory; give it fewer UEs, subbands, antennas or precoders, or a larger heap with -Xmx");
        }
    }
}
