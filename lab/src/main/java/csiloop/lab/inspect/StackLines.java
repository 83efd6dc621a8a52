package csiloop.lab.inspect;

import csiloop.lab.payload.Payload;
import csiloop.lab.payload.Spelling;
import csiloop.settings.InputException;
import java.time.DateTimeException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Reads the lines of srsRAN, OCUDU and OpenAirInterface. */
final class StackLines {
    private static final Pattern SUSPECT = Pattern.compile(
            "(?i)\\bcsi[12]? ?=|- CSI:|\\bCSI \\[|\\bCQI \\S*,? RI\\b|\\bCSI P[12] Payload|\\bcqi1?=.*\\bri=|PU[CS]CH:.*\\bcqi=");

    private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;]*m");
    private static final Pattern TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d{1,9})?");
    private static final Pattern SLOT = Pattern.compile("\\[\\s*(\\d{1,4})\\.(\\d{1,2})\\s*]");
    private static final Pattern PHY =
            Pattern.compile("\\b(PU[CS]CH):\\s.*?\\brnti=0x(\\p{XDigit}{1,4})\\s.*?\\bcsi1=([01]+|2+)(?:\\s|$)");
    private static final Pattern PART2 = Pattern.compile("\\bcsi2=(\\S*)");
    private static final Pattern SCHEDULER = Pattern.compile("- CSI:\\s+ue=\\d+\\s+rnti=0x(\\p{XDigit}{1,4}):(.*)");
    private static final Pattern RECEIVED = Pattern.compile("slot_rx=(\\d{1,4})\\.(\\d{1,2})");
    private static final Pattern VALUE = Pattern.compile("(\\w+)=(?:\\[?(\\d{1,6})]?|\\{na})");
    private static final Map<String, String> NAMES = Map.of(
            "cqi", "cqi", "cqi1", "cqi", "cqi2", "cqi1", "ri", "rank", "i_1_1", "i11", "i_1_2", "i12", "i_1_3", "i13",
            "i_2", "i2", "pmi", "i2");

    private static final Pattern OAI_UE = Pattern.compile("\\bUE (?:RNTI )?(\\p{XDigit}{4})\\b");
    private static final Pattern OAI_FRAME = Pattern.compile("Frame\\.Slot (\\d{1,4})\\.\\d+");
    private static final Pattern OAI_VALUES =
            Pattern.compile("\\bCQI (\\d{1,6}),? RI (\\d{1,6}),? PMI \\((\\d{1,6}), ?(\\d{1,6})\\)");

    /** The line that began the current entry, which has its time and slot. */
    private String header = "";

    private boolean headerIsReport;
    private String oaiUe = "";
    private Logged.When oaiWhen = Logged.When.UNKNOWN;

    /** Empty for a line that is about something else, or repeats a report. It refuses one that it does not understand. */
    Optional<Logged> read(long number, String raw) {
        String line = raw.indexOf('\u001b') < 0 ? raw : COLOUR.matcher(raw).replaceAll("");
        String words = line.strip();
        if (!words.isEmpty()
                && (Character.isDigit(words.charAt(0)) || words.charAt(0) == '[' || words.contains("] ["))) {
            header = words;
            headerIsReport = false;
        }
        noteOai(words);
        boolean mayBe =
                words.contains("csi") || words.contains("CSI") || words.contains("cqi") || words.contains("CQI");
        if (!mayBe || (headerIsReport && (words.startsWith("csi1=") || words.startsWith("csi2=")))) {
            return Optional.empty();
        }
        Matcher phy = PHY.matcher(words);
        if (words.contains("csi1=") && phy.find()) {
            Logged logged = bits(number, words, phy);
            headerIsReport = true;
            return Optional.of(logged);
        }
        Matcher scheduler = SCHEDULER.matcher(words);
        if (scheduler.find()) {
            return Optional.of(values(number, scheduler));
        }
        Matcher oai = OAI_VALUES.matcher(words);
        if (oai.find() && !oaiUe.isEmpty()) {
            Map<String, Integer> printed =
                    Map.of("cqi", number(oai, 1), "rank", number(oai, 2), "x1", number(oai, 3), "x2", number(oai, 4));
            return Optional.of(
                    new Logged(number, oaiWhen, rnti(oaiUe), Logged.Source.STATISTICS, List.of(), printed, false));
        } else if (SUSPECT.matcher(words).find()) {
            throw new InputException("not a known form");
        }
        return Optional.empty();
    }

    private void noteOai(String words) {
        if (words.contains("Frame.Slot")) {
            Matcher frame = OAI_FRAME.matcher(words);
            oaiWhen = frame.find() ? new Logged.When("", Double.NaN, number(frame, 1), 0) : Logged.When.UNKNOWN;
        } else if (words.contains("UE ")) {
            Matcher ue = OAI_UE.matcher(words);
            oaiUe = ue.find() ? ue.group(1) : oaiUe;
        }
    }

    private Logged bits(long number, String words, Matcher phy) {
        Matcher second = PART2.matcher(words);
        Optional<String> part2 = second.find() ? Optional.of(second.group(1)) : Optional.empty();
        if (!part2.orElse("0").matches("[01]+|2+")) {
            throw new InputException("csi2 is not bits");
        }
        boolean failed = phy.group(3).startsWith("2") || part2.orElse("").startsWith("2");
        // The length of a payload that failed still tells which report it was.
        List<Payload> payloads = Payload.parse(
                phy.group(3).replace('2', '0'), part2.filter(unused -> !failed), Optional.of(Spelling.Order.SENT));
        return new Logged(
                number,
                when(words),
                rnti(phy.group(2)),
                Logged.Source.valueOf(phy.group(1)),
                payloads,
                Map.of(),
                failed);
    }

    private Logged values(long number, Matcher scheduler) {
        Logged.When when = when(header);
        Logged.Source source = Logged.Source.SCHEDULER;
        Map<String, Integer> printed = new HashMap<>();
        for (String word : StringUtils.split(scheduler.group(2))) {
            Matcher received = RECEIVED.matcher(word);
            Matcher value = VALUE.matcher(word);
            if (received.matches()) {
                when = new Logged.When(when.text(), when.seconds(), number(received, 1), number(received, 2));
                source = Logged.Source.SCHEDULER_EXACT;
            } else if (value.matches()
                    && (NAMES.containsKey(value.group(1)) || Logged.VALUES.contains(value.group(1)))) {
                if (value.group(2) != null) {
                    printed.put(NAMES.getOrDefault(value.group(1), value.group(1)), number(value, 2));
                }
            } else if (!word.equals("invalid")) {
                throw new InputException("unknown value " + word);
            }
        }
        return new Logged(number, when, rnti(scheduler.group(1)), source, List.of(), printed, printed.isEmpty());
    }

    private static Logged.When when(String line) {
        Matcher time = TIME.matcher(line);
        String text = time.find() ? time.group() : "";
        Matcher slot = SLOT.matcher(line);
        boolean hasSlot = slot.find();
        try {
            return new Logged.When(
                    text,
                    text.isEmpty() ? Double.NaN : Logged.When.seconds(text),
                    hasSlot ? number(slot, 1) : -1,
                    hasSlot ? number(slot, 2) : -1);
        } catch (DateTimeException e) {
            throw new InputException(text + " is no time", e);
        }
    }

    private static int number(Matcher matcher, int group) {
        return Integer.parseInt(matcher.group(group));
    }

    static String rnti(String hex) {
        return "0x" + StringUtils.leftPad(hex.toLowerCase(Locale.ROOT), 4, '0');
    }
}
