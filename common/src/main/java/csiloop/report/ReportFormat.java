package csiloop.report;

import csiloop.api.Internal;

/**
 * The layout of one report, described once: its length, its packer and its unpacker all come from walking this
 * description. Later fields may depend on the values of earlier ones, so a wrong RI garbles what follows it.
 *
 * <p>A channel code protects each part of a report by itself, and the receiver finds the length of a part from the parts
 * before it. A format declares its parts with {@link Cursor#endPart}. LTE's PUSCH also makes a part of the RI, which is
 * the first field of kind {@link FieldKind#RI} ahead of any {@code endPart}, and sends that part first.
 */
@FunctionalInterface
public interface ReportFormat {
    void describe(Cursor cursor);

    /** Walks a report from its first bit on. */
    interface Cursor {
        /**
         * The next field holds 0 .. values - 1, in ceil(log2(values)) bits, most significant first. A name may recur,
         * for example once for each subband.
         *
         * @return its value, always in range: a received value that is not rejects the report, and 0 stands in
         */
        default int field(String name, FieldKind kind, int values) {
            return field(name, kind, values, Labelling.NATURAL);
        }

        /** The same, but the bits spell the value's label. All but the bits see the value itself. */
        int field(String name, FieldKind kind, int values, Labelling labelling);

        /** Ends a part. Call it after the fields whose values decide how many bits follow. It adds no bits. */
        default void endPart() {}

        /** Notes that so many levels of an NR report's part 2 are left out. It adds no bits. */
        @Internal
        default void omit(int levels) {}

        /** The report carries this many floats beside its bits, where no error can hit them. Returns them. */
        float[] unquantised(int count);

        /** Rejects a received report, with this reason, unless the condition holds. */
        void require(boolean condition, String reason);
    }
}
