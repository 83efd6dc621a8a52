package csiloop.lab.payload;

import csiloop.settings.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * The report configurations of one UE in one cell.
 *
 * @param spacingKhz the subcarrier spacing, if it is known
 */
public record Setups(List<Setup> usable, List<Refused> refused, OptionalInt spacingKhz) {
    /** A report that csiloop cannot read. Its reports may still be in a log. */
    public record Refused(String id, String reason, Optional<Schedule> schedule) {}

    /** Those that a user may mean. It refuses a choice that leaves none that can be read. */
    public Setups chosen(Optional<String> id) {
        Setups chosen = new Setups(
                usable.stream()
                        .filter(setup -> setup.id().equals(id.orElse(setup.id())))
                        .toList(),
                refused.stream()
                        .filter(setup -> setup.id().equals(id.orElse(setup.id())))
                        .toList(),
                spacingKhz);
        if (!chosen.usable.isEmpty()) {
            return chosen;
        }
        throw new InputException(
                chosen.refused.isEmpty()
                        ? "there is no report '" + id.orElse("") + "'. The configuration has:\n  "
                                + String.join("\n  ", describe())
                        : String.join("\n  ", chosen.describe()));
    }

    /** Also refuses those that have no decoder, given what is known. */
    public Setups knowing(Setup.Known known) {
        List<Setup> left = new ArrayList<>();
        List<Refused> out = new ArrayList<>(refused);
        for (Setup setup : usable) {
            try {
                if (setup.decoders().apply(known).isEmpty()) {
                    throw new InputException("it has no such --rank or --i1; its ranks are " + setup.ranks());
                }
                left.add(setup);
            } catch (InputException e) {
                out.add(new Refused(setup.id(), String.valueOf(e.getMessage()), setup.schedule()));
            }
        }
        return new Setups(left, out, spacingKhz);
    }

    /** The one that a reading was made with. */
    public Setup of(Reading reading) {
        return usable.stream()
                .filter(setup -> setup.id().equals(reading.id()))
                .findFirst()
                .orElseThrow();
    }

    public int size() {
        return usable.size() + refused.size();
    }

    /** A line for each. */
    public List<String> describe() {
        return Stream.concat(
                        usable.stream().map(setup -> "report " + setup.id() + ": " + setup.summary()),
                        refused.stream().map(setup -> "report " + setup.id() + " cannot be read: " + setup.reason()))
                .toList();
    }
}
