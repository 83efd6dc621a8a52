package csiloop.settings;

import java.util.List;
import java.util.Locale;

/**
 * Which slots of a TDD carrier go which way. Slot 0 of a drop is the pattern's first.
 *
 * @param slots letters that repeat: D for downlink, U for uplink, and S for a special slot
 * @param specialDownlinkSymbols those that a special slot starts with
 * @param specialUplinkSymbols those that it ends with. They carry no report and no ACK
 */
public record TddPattern(String slots, int specialDownlinkSymbols, int specialUplinkSymbols) {
    public static final int SYMBOLS = 14;

    private static final int MAX_SLOTS = 160;

    /** The least that holds control, DM-RS and some data. */
    private static final int MIN_DOWNLINK_SYMBOLS = 4;

    public TddPattern {
        if (!slots.matches("[DSU]*") || slots.length() > MAX_SLOTS) {
            throw new InputException("a TDD pattern is up to " + MAX_SLOTS + " letters D, S and U, such as DDDSU");
        }
        if (specialDownlinkSymbols < 0
                || specialUplinkSymbols < 0
                || specialDownlinkSymbols > SYMBOLS - specialUplinkSymbols) {
            throw new InputException("a special slot has " + SYMBOLS + " symbols");
        }
        boolean specialCarriesData = slots.contains("S") && specialDownlinkSymbols >= MIN_DOWNLINK_SYMBOLS;
        if (!slots.contains("U") || !(slots.contains("D") || specialCarriesData)) {
            throw new InputException("a TDD pattern needs a slot for data, and a U slot for the reports and ACKs");
        }
    }

    /** Reads {@code tdd}, which must be given, and {@code special_slot} if the pattern has one. */
    public static TddPattern read(Section carrier) {
        String slots = carrier.text("tdd", "DDDSU").toUpperCase(Locale.ROOT);
        List<Integer> special = slots.contains("S")
                ? carrier.integers("special_slot", List.of(10, 2, 2), 0, SYMBOLS)
                : List.of(0, SYMBOLS, 0);
        if (special.size() != 3 || special.stream().mapToInt(each -> each).sum() != SYMBOLS) {
            throw carrier.refuse(
                    "special_slot", "must be the downlink, guard and uplink symbols, 14 in all, such as [10, 2, 2]");
        }
        try {
            return new TddPattern(slots, special.get(0), special.get(2));
        } catch (InputException e) {
            throw carrier.refuse("tdd", String.valueOf(e.getMessage()));
        }
    }

    int downlinkSymbols(int slot) {
        return switch (letter(slot)) {
            case 'D' -> SYMBOLS;
            case 'S' -> specialDownlinkSymbols;
            default -> 0;
        };
    }

    char letter(int slot) {
        return slots.charAt(Math.floorMod(slot, slots.length()));
    }
}
