package csiloop.lab.payload;

import java.util.List;
import java.util.Optional;

/** A report's bits in one order. */
public record Payload(Spelling part1, Optional<Spelling> part2) {
    /** One for each order that the texts can have. */
    public static List<Payload> parse(String part1, Optional<String> part2, Optional<Spelling.Order> given) {
        List<Spelling.Order> orders = given.map(List::of).orElseGet(() -> {
            List<Spelling.Order> first = Spelling.orders(part1);
            // A short decimal part can look like bits, and the other part then tells.
            return first.contains(Spelling.Order.SENT)
                    ? part2.filter(text -> !text.isBlank())
                            .map(Spelling::orders)
                            .orElse(first)
                    : first;
        });
        return orders.stream()
                .map(order -> new Payload(Spelling.parse(part1, order), part2.map(text -> Spelling.parse(text, order))))
                .toList();
    }
}
