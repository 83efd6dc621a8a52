package csiloop.lab.inspect;

import csiloop.lab.payload.Decoder;
import csiloop.lab.payload.Reading;
import csiloop.lab.payload.Setup;
import csiloop.lab.payload.Setups;
import csiloop.lab.payload.Spelling;
import csiloop.lab.payload.Spelling.Order;
import csiloop.lab.payload.Unpacking;
import csiloop.settings.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Settles the one spelling of a CSV's bits. A cell such as 10 or 1560 has several, so only the rows that have one count. */
final class TableSpelling {
    /** So many digits are hardly all 0 or 1 by chance. */
    private static final int SURELY_BITS = 8;

    /** From so many digits on, 0 and 1 are bits if a report has that length. */
    private static final int MAYBE_BITS = 4;

    private final List<Decoder> decoders;

    TableSpelling(Setups setups) {
        decoders = setups.usable().stream()
                .flatMap(setup -> setup.decoders().apply(Setup.Known.NOTHING).stream())
                .toList();
    }

    /** A few damaged rows do not keep the others from settling it. */
    Order settle(List<TableLines.Row> rows) {
        List<Order> shown = new ArrayList<>();
        rows.forEach(row -> shownBy(row).ifPresent(shown::add));
        for (Order order : Order.values()) {
            if (4 * Collections.frequency(shown, order) > 3 * shown.size()) {
                return order;
            }
        }
        throw new InputException("the first rows "
                + (shown.isEmpty() ? "do not show how the column bits is spelled" : "mix spellings in the column bits")
                + ". Give --order sent for bits, decimal for numbers, or msb or lsb for hexadecimal bytes"
                + " whose highest or lowest bit was sent first");
    }

    private Optional<Order> shownBy(TableLines.Row row) {
        try {
            List<String> parts = new ArrayList<>(List.of(Spelling.digits(row.bits())));
            row.part2().map(Spelling::digits).ifPresent(parts::add);
            String joined = String.join("", parts).replaceAll("[ _]", "");
            if (joined.matches("[01]+")) {
                boolean areBits = joined.length() >= SURELY_BITS
                        || (joined.length() >= MAYBE_BITS
                                && !readings(row, Order.SENT).isEmpty());
                return areBits ? Optional.of(Order.SENT) : Optional.empty();
            } else if (parts.stream().allMatch(part -> part.matches("0|[1-9]\\d*"))) {
                // Whole bytes have an even number of digits.
                return parts.stream().anyMatch(part -> part.length() % 2 == 1)
                        ? Optional.of(Order.DECIMAL)
                        : Optional.empty();
            }
            boolean highestFirst = isValid(row, Order.MSB);
            return highestFirst == isValid(row, Order.LSB)
                    ? Optional.empty()
                    : Optional.of(highestFirst ? Order.MSB : Order.LSB);
        } catch (InputException e) {
            // The row is listed as not understood when its turn comes.
            return Optional.empty();
        }
    }

    private boolean isValid(TableLines.Row row, Order order) {
        return readings(row, order).stream()
                .anyMatch(reading -> reading.rejection().isEmpty());
    }

    private List<Reading> readings(TableLines.Row row, Order order) {
        // Only LTE's layouts depend on the slot, and a UE with other instants may have any of them.
        Logged.When when = row.logged().when();
        int subframe = 10 * when.frame() + when.slot();
        Unpacking unpacking = new Unpacking();
        for (Decoder decoder : decoders) {
            OptionalInt slot =
                    when.hasSlot() && decoder.reads(subframe) ? OptionalInt.of(subframe) : OptionalInt.empty();
            unpacking.attempt("", List.of(decoder), slot, row.payloads(order));
        }
        return unpacking.readings();
    }
}
