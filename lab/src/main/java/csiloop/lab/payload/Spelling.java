package csiloop.lab.payload;

import csiloop.coding.Bits;
import csiloop.settings.InputException;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/**
 * One way to take the text of a payload. A number or a list of bytes does not tell its own length, but only bounds it.
 *
 * @param bits in sending order; any further ones are 0
 */
public record Spelling(Order order, Bits bits, int leastBits, int mostBits) {
    private static final int MAX_CHARACTERS = 20_000;
    private static final Pattern TEXT =
            Pattern.compile("(?:[a-z][a-z0-9 _]*=)?(.*?)(?:, *(\\d{1,5}) bits?)?", Pattern.DOTALL);

    /** Where the bit that was sent first stands. */
    public enum Order {
        SENT("bits in sending order"),
        DECIMAL("a decimal number whose lowest bit was sent first"),
        MSB("bytes whose highest bit was sent first"),
        LSB("bytes whose lowest bit was sent first");

        private final String words;

        Order(String words) {
            this.words = words;
        }

        public String words() {
            return words;
        }
    }

    public static Spelling of(Bits bits) {
        return new Spelling(Order.SENT, bits, bits.length(), bits.length());
    }

    /** The text without a name before it or a length after it. */
    public static String digits(String text) {
        return parts(text).group(1).strip();
    }

    /** The orders that a text can have. Only bytes have two. */
    static List<Order> orders(String text) {
        String digits = digits(text);
        if (digits.matches("[01 _]+")) {
            return List.of(Order.SENT);
        }
        return digits.matches("[1-9]\\d*") ? List.of(Order.DECIMAL) : List.of(Order.MSB, Order.LSB);
    }

    static Spelling parse(String text, Order order) {
        Matcher parts = parts(text);
        String digits = parts.group(1).strip();
        Spelling spelling = switch (order) {
            case SENT -> of(Bits.parse(checked(digits.replaceAll("[ _]", ""), "[01]*", text, order)));
            case DECIMAL -> {
                BigInteger number = new BigInteger(checked(digits, "\\d+", text, order));
                yield new Spelling(
                        order, Bits.of(number.bitLength(), number::testBit), number.bitLength(), Integer.MAX_VALUE);
            }
            case MSB, LSB -> ofBytes(bytes(digits, text), order);
        };
        if (parts.group(2) == null) {
            return spelling;
        }
        int stated = Integer.parseInt(parts.group(2));
        return new Spelling(
                order, spelling.bits, Math.max(stated, spelling.leastBits), Math.min(stated, spelling.mostBits));
    }

    private static Matcher parts(String text) {
        Matcher parts = TEXT.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (text.length() > MAX_CHARACTERS || !parts.matches()) {
            throw new InputException("a payload has at most " + MAX_CHARACTERS + " characters");
        }
        return parts;
    }

    private static String checked(String digits, String form, String text, Order order) {
        if (!digits.matches(form)) {
            throw new InputException("'" + StringUtils.abbreviate(text, 60) + "' is not " + order.words);
        }
        return digits;
    }

    private static byte[] bytes(String digits, String text) {
        StringBuilder hex = new StringBuilder();
        for (String word : digits.split("[ ,:]+", -1)) {
            String plain = word.startsWith("0x") ? word.substring(2) : word;
            if (!plain.matches("[0-9a-f]+") || (plain.length() > 1 && plain.length() % 2 == 1)) {
                throw new InputException(
                        "'" + StringUtils.abbreviate(text, 60)
                                + "' is not a payload: give bits such as 11010111100, a decimal number such as 491, or whole bytes such as 0xd7 0x80");
            }
            hex.append(plain.length() == 1 ? "0" : "").append(plain);
        }
        return HexFormat.of().parseHex(hex);
    }

    /** The spare bits of the last byte must be 0, which often rules out the wrong order. */
    private static Spelling ofBytes(byte[] bytes, Order order) {
        Bits bits =
                Bits.of(8 * bytes.length, i -> ((bytes[i / 8] >> (order == Order.LSB ? i % 8 : 7 - i % 8)) & 1) == 1);
        int least = bits.length();
        while (least > bits.length() - 7 && !bits.get(least - 1)) {
            least--;
        }
        return new Spelling(order, bits, least, bits.length());
    }

    boolean fits(int length) {
        return length >= leastBits && length <= mostBits;
    }

    Bits first(int length) {
        return length == bits.length() ? bits : Bits.of(length, i -> i < bits.length() && bits.get(i));
    }

    String describeLength() {
        if (leastBits > mostBits) {
            return "not the length that it states, as " + order.words;
        }
        String length = leastBits == mostBits
                ? Integer.toString(leastBits)
                : mostBits == Integer.MAX_VALUE ? "at least " + leastBits : leastBits + " to " + mostBits;
        return length + (order == Order.SENT ? "" : " as " + order.words);
    }
}
