package csiloop.settings;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sets of UE or cell ids as users write them: {@code 3}, {@code 0-4} or {@code 0-4,7}. */
public final class IdRanges {
    private static final Pattern RANGE = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");

    private IdRanges() {}

    /** The ids, rising. */
    public static List<Integer> parse(String text) {
        BitSet ids = new BitSet();
        for (String part : text.split(",", -1)) {
            Matcher range = RANGE.matcher(part.strip());
            boolean matches = range.matches();
            int first = matches ? Integer.parseInt(range.group(1)) : 0;
            int last = matches && range.group(2) != null ? Integer.parseInt(range.group(2)) : first;
            if (!matches || last < first) {
                throw new InputException("'" + text + "' is not a list of numbers or rising ranges, such as 0-4,7");
            }
            ids.set(first, last + 1);
        }
        return ids.stream().boxed().toList();
    }

    /** The shortest text for ids that rise. */
    public static String format(List<Integer> ids) {
        List<String> parts = new ArrayList<>();
        int first = 0;
        while (first < ids.size()) {
            int last = first;
            while (last + 1 < ids.size() && ids.get(last + 1) == ids.get(last) + 1) {
                last++;
            }
            parts.add(ids.get(first) + (last > first ? "-" + ids.get(last) : ""));
            first = last + 1;
        }
        return String.join(",", parts);
    }
}
