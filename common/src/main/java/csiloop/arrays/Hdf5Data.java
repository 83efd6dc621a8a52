package csiloop.arrays;

import csiloop.settings.InputException;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.PipelineFilterWithData;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;

/** Gets the {@code count} entries of one HDF5 dataset: in place if it is contiguous, and else into memory. */
record Hdf5Data(Path file, String name, EntryLayout layout, long count) {
    private static final int DEFLATE_FILTER = 1;
    private static final int CHECKSUM_FILTER = 3;

    /** More than a checksum inside the compressed data adds. */
    private static final int SLACK_BYTES = 64;

    Entries read(Dataset dataset, long baseAddress) {
        long bytes = Limits.product(count, layout.bytes());
        if (dataset.isEmpty()) {
            throw unwritten();
        }
        if (dataset instanceof ContiguousDataset contiguous) {
            long first = baseAddress + contiguous.getDataAddress();
            long held = Math.max(0, file.toFile().length() - first);
            if (bytes > held) {
                throw Limits.truncated(file, name, bytes, held);
            }
            return layout.map(file, first, count);
        }
        Limits.requireLoadable(file, name, bytes);
        if (dataset instanceof ChunkedDataset chunked) {
            return layout.wrap(assemble(chunked, (int) bytes));
        }
        ByteBuffer compact = ((DatasetBase) dataset).getDataBuffer();
        if (bytes > compact.remaining()) {
            throw Limits.truncated(file, name, bytes, compact.remaining());
        }
        byte[] data = new byte[(int) bytes];
        compact.get(data);
        return layout.wrap(data);
    }

    /** Done here since jHDF would give zeros for a chunk that is missing. */
    private byte[] assemble(ChunkedDataset dataset, int bytes) {
        int[] shape = dataset.getDimensions();
        int[] chunk = dataset.getChunkDimensions();
        long chunkBytes = Limits.product(Limits.product(Mat5Variables.shape(chunk)), layout.bytes());
        Limits.requireLoadable(file, "a chunk of " + name, chunkBytes);
        List<Integer> filters =
                dataset.getFilters().stream().map(PipelineFilterWithData::getId).toList();
        boolean deflated = filters.contains(DEFLATE_FILTER);
        // jHDF leaves a checksum on the chunk, which upsets every later filter but deflate.
        int trailingBytes = filters.contains(CHECKSUM_FILTER) && !deflated ? Integer.BYTES : 0;
        if ((trailingBytes > 0 && filters.size() > 1) || misplacesChunks(dataset)) {
            throw new InputException(file + ": " + name + " has a layout of chunks that cannot be read reliably;"
                    + " save it again with no maxshape and no fletcher32");
        }
        int[] corner = new int[shape.length];
        do {
            requireChunk(dataset, corner, deflated, chunkBytes);
        } while (advance(corner, chunk, shape, shape.length));
        byte[] data = new byte[bytes];
        do {
            byte[] unpacked = dataset.getDecompressedChunk(corner);
            if (unpacked.length != chunkBytes + trailingBytes) {
                throw Limits.damaged(file, "a chunk of " + name + " is not of the size that its header claims");
            }
            copy(unpacked, chunk, corner, data, shape);
        } while (advance(corner, chunk, shape, shape.length));
        return data;
    }

    /**
     * The newer array indexes number chunks by the largest shape, with the one unlimited axis first. jHDF numbers them
     * by the present shape, which is the same only if no axis but the first can grow.
     */
    private static boolean misplacesChunks(ChunkedDataset dataset) {
        int[] shape = dataset.getDimensions();
        long[] largest = dataset.getMaxSize();
        boolean treeIndex = Arrays.stream(largest).filter(size -> size < 0).count() > 1;
        return dataset instanceof ChunkedDatasetV4
                && !treeIndex
                && IntStream.range(1, largest.length).anyMatch(axis -> largest[axis] != shape[axis]);
    }

    /** jHDF unpacks without bound, so the unpacked size is measured first. */
    private void requireChunk(ChunkedDataset dataset, int[] corner, boolean deflated, long chunkBytes) {
        ByteBuffer raw;
        try {
            raw = dataset.getRawChunkBuffer(corner);
        } catch (HdfException e) {
            throw unwritten();
        }
        if (deflated) {
            Limits.requireLoadable(file, "a chunk of " + name, raw.remaining());
            byte[] packed = new byte[raw.remaining()];
            raw.get(packed);
            try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
                in.skipNBytes(chunkBytes);
                if (in.readNBytes(SLACK_BYTES).length == SLACK_BYTES) {
                    throw Limits.damaged(file, "a chunk of " + name + " unpacks to more than its header claims");
                }
            } catch (IOException e) {
                throw Limits.damaged(file, "a chunk of " + name + " cannot be unpacked", e);
            }
        }
    }

    /** Row by row; a chunk at the edge reaches past the array. */
    private void copy(byte[] unpacked, int[] chunk, int[] corner, byte[] data, int[] shape) {
        int last = shape.length - 1;
        int[] inside = new int[shape.length];
        Arrays.setAll(inside, axis -> Math.min(chunk[axis], shape[axis] - corner[axis]));
        int[] ones = new int[shape.length];
        Arrays.fill(ones, 1);
        int[] index = new int[shape.length];
        do {
            int from = 0;
            int to = 0;
            for (int axis = 0; axis <= last; axis++) {
                from = from * chunk[axis] + index[axis];
                to = to * shape[axis] + corner[axis] + index[axis];
            }
            System.arraycopy(unpacked, from * layout.bytes(), data, to * layout.bytes(), inside[last] * layout.bytes());
        } while (advance(index, ones, inside, last));
    }

    /** Counts through the first {@code axes} of the index. False once it is back at zero. */
    private static boolean advance(int[] index, int[] steps, int[] ends, int axes) {
        for (int axis = axes - 1; axis >= 0; axis--) {
            index[axis] += steps[axis];
            if (index[axis] < ends[axis]) {
                return true;
            }
            index[axis] = 0;
        }
        return false;
    }

    private InputException unwritten() {
        return new InputException(file + ": the header of " + name
                + " claims entries that the file does not hold; write the whole array into this file");
    }
}
