package csiloop.lab.payload;

import csiloop.report.FieldKind;
import csiloop.report.Labelling;
import csiloop.report.ReportFormat;
import java.util.OptionalInt;

/** Layouts as a real stack carries them. */
final class Cursors {
    private Cursors() {}

    private static class Forwarding implements ReportFormat.Cursor {
        private final ReportFormat.Cursor next;

        Forwarding(ReportFormat.Cursor next) {
            this.next = next;
        }

        @Override
        public int field(String name, FieldKind kind, int values, Labelling labelling) {
            return next.field(name, kind, values, labelling);
        }

        @Override
        public void endPart() {
            next.endPart();
        }

        @Override
        public void omit(int levels) {
            next.omit(levels);
        }

        @Override
        public float[] unquantised(int count) {
            return next.unquantised(count);
        }

        @Override
        public void require(boolean condition, String reason) {
            next.require(condition, reason);
        }
    }

    /** Judges only part 1, so that zeros can stand in for part 2. */
    static ReportFormat firstPartAlone(ReportFormat format) {
        return cursor -> format.describe(new Forwarding(cursor) {
            private boolean ended;

            @Override
            public void endPart() {
                ended = true;
                super.endPart();
            }

            @Override
            public void require(boolean condition, String reason) {
                super.require(condition || ended, reason);
            }
        });
    }

    /** LTE's PUSCH codes the RI apart. With a rank it is left out, and without one it is a part by itself. */
    static ReportFormat riApart(ReportFormat format, OptionalInt rank) {
        return cursor -> format.describe(new Forwarding(cursor) {
            @Override
            public int field(String name, FieldKind kind, int values, Labelling labelling) {
                if (kind == FieldKind.RI && rank.isPresent()) {
                    return rank.getAsInt() - 1;
                }
                int value = super.field(name, kind, values, labelling);
                if (kind == FieldKind.RI) {
                    endPart();
                }
                return value;
            }
        });
    }
}
