package csiloop.settings;

import csiloop.api.Internal;
import java.io.File;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One section of settings while it is read. Each getter gives the key's default and range, refuses a bad value with
 * its file and line, and notes the value for the resolved text. A key that nobody asks for is refused by
 * {@link #finish}, so code must ask only for the keys that it will obey.
 */
public final class Section {
    private static final Map<String, Boolean> FLAGS =
            Map.of("true", true, "yes", true, "on", true, "false", false, "no", false, "off", false);

    private final Given given;
    private final KeyListener listener;
    private final Resolved resolved = new Resolved();
    private final Map<String, Section> children = new LinkedHashMap<>();
    private final Map<String, List<Section>> listed = new LinkedHashMap<>();
    private Numerology numerology = Numerology.LTE;

    Section(Given given, KeyListener listener) {
        this.listener = listener;
        this.given = given;
    }

    /** Makes this section, and those opened from it afterwards, count times in these subframes. Returns this section. */
    @Internal
    public Section timedBy(Numerology subframes) {
        numerology = subframes;
        return this;
    }

    @Internal
    public Numerology numerology() {
        return numerology;
    }

    /** Whether the user gave this key, here or in a section that this one inherits from. */
    public boolean has(String key) {
        expect(key, Form.Plain.PRESENCE);
        return given.value(key).isPresent();
    }

    /** Whether the user gave this key in this very section. */
    @Internal
    public boolean owns(String key) {
        expect(key, Form.Plain.PRESENCE);
        return given.askOwn(key);
    }

    /**
     * For two keys that say the same thing in different ways: whether to read the first. Both from one section are
     * refused, and of two from different ones, the nearer holds.
     */
    @Internal
    public boolean prefers(String key, String usual) {
        if (has(key) && has(usual) && given.distance(key) == given.distance(usual)) {
            throw refuse(usual, "give this or " + key + ", not both" + given.howToRemove(usual));
        }
        return has(key) && (!has(usual) || given.distance(key) <= given.distance(usual));
    }

    /** The same, but a key from the command line also holds against the other from a file. */
    @Internal
    public boolean overrides(String key, String usual) {
        if (has(key)
                && has(usual)
                && given.origin(key).isOption() != given.origin(usual).isOption()) {
            boolean first = given.origin(key).isOption();
            given.excuse(first ? usual : key);
            return first;
        }
        return prefers(key, usual);
    }

    /**
     * Makes a key that is missing here take its value from {@code defaults}, or else from what the user gave in
     * {@code base}. Returns this section.
     */
    @Internal
    public Section inheriting(Section base, Map<String, String> defaults) {
        listener.inherits(given.name(), base.given.name());
        given.inherit(base.given, defaults);
        return this;
    }

    /** A reader of the same keys that notes nothing, to look ahead at what another part will read in its turn. */
    @Internal
    public Section preview() {
        return new Section(given, KeyListener.NOBODY).timedBy(numerology);
    }

    public Section section(String key) {
        expect(key, Form.Plain.SECTION);
        return children.computeIfAbsent(key, unused -> {
            Section child = new Section(given.section(key), listener).timedBy(numerology);
            resolved.putSection(key, child.resolved);
            return child;
        });
    }

    /** A list of sections, empty by default. */
    public List<Section> sections(String key) {
        return listed.computeIfAbsent(key, this::readSections);
    }

    private List<Section> readSections(String key) {
        expect(key, Form.Plain.SECTIONS);
        List<Section> sections = given.sections(key).stream()
                .map(item -> new Section(item, listener).timedBy(numerology))
                .toList();
        resolved.putSections(
                key, sections.stream().map(section -> section.resolved).toList());
        return sections;
    }

    public int integer(String key, int fallback, int min, int max) {
        return (int) wholeNumber(key, fallback, min, max);
    }

    public long wholeNumber(String key, long fallback, long min, long max) {
        expect(key, new Form.Whole(min, max));
        long value =
                given.scalar(key).map(text -> parseWhole(key, text, min, max)).orElse(fallback);
        put(key, Long.toString(value));
        return value;
    }

    /** The amount in {@code unit}, which is also the unit of the other arguments and of a bare number. */
    public double quantity(String key, Unit unit, double fallback, double min, double max) {
        expect(key, new Form.Amount(unit, min, max));
        double value = given.scalar(key)
                .map(text -> parseQuantity(key, text, unit, min, max))
                .orElse(fallback);
        put(key, unit.format(value));
        return value;
    }

    /** From 0 to 1, or a percentage. */
    public double fraction(String key, double fallback) {
        return quantity(key, Unit.FRACTION, fallback, 0, 1);
    }

    /** A time in whole subframes, which the other arguments count too. A bare number is in milliseconds. */
    public int subframes(String key, int fallback, int min, int max) {
        return subframes(key, Unit.MS, fallback, min, max);
    }

    /** A time in whole subframes, where a bare number is in {@code bare}, seconds or milliseconds. */
    public int subframes(String key, Unit bare, int fallback, int min, int max) {
        double subframes = time(key, bare, fallback, min, max);
        if (Math.abs(subframes - Math.rint(subframes)) > 1e-6) {
            throw refuse(
                    key,
                    "must be a whole number of subframes, which last " + numerology.describe(1)
                            + bare.reading(given.scalar(key).orElse("")));
        }
        return (int) Math.rint(subframes);
    }

    /** The same for a time that need not be whole. Any time may also be written in slots, which are subframes. */
    @Internal
    public double time(String key, Unit bare, double fallback, double min, double max) {
        double perUnit = numerology.subframesPer(bare);
        expect(key, Form.Plain.SLOTS);
        Optional<String> slots = given.scalar(key)
                .filter(text ->
                        bare.parse(text).isEmpty() && Unit.SLOTS.parse(text).isPresent());
        if (slots.isEmpty()) {
            return perUnit * quantity(key, bare, fallback / perUnit, min / perUnit, max / perUnit);
        }
        double subframes = parseQuantity(key, slots.get(), Unit.SLOTS, min, max);
        put(key, bare.format(subframes / perUnit));
        return subframes;
    }

    public boolean flag(String key, boolean fallback) {
        expect(key, Form.Plain.FLAG);
        boolean value = given.scalar(key)
                .map(text -> Optional.ofNullable(FLAGS.get(Names.value(text)))
                        .orElseThrow(() -> refuse(key, "'" + text + "' is neither true nor false")))
                .orElse(fallback);
        put(key, Boolean.toString(value));
        return value;
    }

    /** Free text, with its letter case kept. It may be empty only if its default is. */
    public String text(String key, String fallback) {
        expect(key, Form.Plain.TEXT);
        if (fallback.isEmpty() && isDefaultWord(key, "")) {
            return "";
        }
        String value = given.scalar(key).orElse(fallback);
        put(key, value);
        return value;
    }

    /** A list of free texts, or one alone. It is empty by default. */
    public List<String> texts(String key) {
        expect(key, new Form.ListOf(Form.Plain.TEXT));
        List<String> values = given.scalars(key).orElse(List.of());
        resolved.putList(key, values);
        return values;
    }

    /** A name in its normal spelling, which the caller checks. */
    public String name(String key, String fallback) {
        return name(key, fallback, Form.Plain.TEXT);
    }

    String name(String key, String fallback, Form form) {
        expect(key, form);
        String value = given.scalar(key).map(Names::value).orElse(fallback);
        put(key, value);
        return value;
    }

    public String choice(String key, String fallback, Collection<String> allowed) {
        return checked(key, name(key, fallback, Form.Choice.of(allowed)), allowed);
    }

    public <E extends Enum<E>> E choice(String key, E fallback) {
        Map<String, E> byName = new LinkedHashMap<>();
        EnumSet.allOf(fallback.getDeclaringClass()).forEach(constant -> byName.put(Names.of(constant), constant));
        return Objects.requireNonNull(byName.get(choice(key, Names.of(fallback), byName.keySet())));
    }

    /** For a key that takes a word or something else: whether it holds this word, which is also its default. */
    @Internal
    public boolean isDefaultWord(String key, String word) {
        expect(key, new Form.Word(word));
        boolean holds = given.value(key)
                .map(value -> value instanceof Value.Scalar scalar
                        && Names.value(scalar.text()).equals(word))
                .orElse(true);
        if (holds) {
            put(key, word);
        }
        return holds;
    }

    /** A list of names, or one alone. */
    public List<String> choices(String key, List<String> fallback, Collection<String> allowed) {
        expect(key, new Form.ListOf(Form.Choice.of(allowed)));
        List<String> values = given.scalars(key)
                .map(texts -> texts.stream()
                        .map(text -> checked(key, Names.value(text), allowed))
                        .toList())
                .orElse(fallback);
        resolved.putList(key, values);
        return values;
    }

    /** A list of whole numbers, or one alone. */
    public List<Integer> integers(String key, List<Integer> fallback, int min, int max) {
        expect(key, new Form.ListOf(new Form.Whole(min, max)));
        List<Integer> values = given.scalars(key)
                .map(texts -> texts.stream()
                        .map(text -> (int) parseWhole(key, text, min, max))
                        .toList())
                .orElse(fallback);
        resolved.putList(key, values.stream().map(String::valueOf).toList());
        return values;
    }

    /** Some of the ids 0 .. count - 1, written as {@code 3}, {@code 0-4,7} or a list of such. By default {@code all}. */
    public List<Integer> ids(String key, int count) {
        expect(key, Form.Plain.IDS);
        if (isDefaultWord(key, "all")) {
            return IntStream.range(0, count).boxed().toList();
        }
        List<Integer> ids;
        try {
            ids = IdRanges.parse(String.join(",", given.scalars(key).orElseThrow()));
        } catch (InputException e) {
            throw refuse(key, String.valueOf(e.getMessage()));
        }
        if (ids.get(ids.size() - 1) >= count) {
            throw refuse(key, "must lie within 0-" + (count - 1));
        }
        put(key, IdRanges.format(ids));
        return ids;
    }

    /** A file that must be named. It is relative to the file that names it, and resolves to an absolute path. */
    public Path path(String key) {
        expect(key, Form.Plain.PATH);
        String text = given.scalar(key).orElseThrow(() -> refuse(key, "is missing; name a file"));
        if (!given.mayNameFiles()) {
            throw refuse(key, "names a file, which settings from a peer may not do");
        }
        if (text.chars().anyMatch(Character::isISOControl)) {
            throw refuse(key, "a backslash within double quotes is an escape; use / or single quotes");
        }
        try {
            Path path = given.origin(key).folder().resolve(text);
            if (File.separatorChar == '/' && !Files.exists(path)) {
                if (text.matches("[A-Za-z]:[\\\\/].*")) {
                    throw refuse(
                            key, "names a Windows drive; give the path on this machine, or relative to the scenario");
                }
                path = given.origin(key).folder().resolve(text.replace('\\', '/'));
            }
            path = path.toAbsolutePath().normalize();
            resolved.putFile(key, path);
            return path;
        } catch (InvalidPathException e) {
            throw refuse(key, "is not a usable path: " + e.getReason());
        }
    }

    /** Says what was understood of a file or a key. It stands as a comment at the end of this section's YAML. */
    public void note(String text) {
        resolved.note(text);
    }

    /** The exception to throw for a key, with its file and line: "lab.yaml:4: ue.snr: " and then {@code why}. */
    public InputException refuse(String key, String why) {
        return given.refuse(key, why);
    }

    /** Refuses the first key, here or below, that was given and never read. */
    @Internal
    public void finish() {
        given.refuseUnread(resolved::has);
        children.values().forEach(Section::finish);
        listed.values().forEach(sections -> sections.forEach(Section::finish));
    }

    /** Every key that was read so far, defaults included, as YAML that reads back to the same values. */
    @Internal
    public String toYaml() {
        return resolved.toYaml();
    }

    /** The files that the keys read so far have named, here or below. */
    @Internal
    public List<Path> files() {
        return resolved.files().distinct().toList();
    }

    /** This section's own keys that were read so far, each value as one line of YAML. */
    @Internal
    public Map<String, String> toMap() {
        return resolved.toMap();
    }

    private void expect(String key, Form form) {
        listener.reads(given.dotted(key), form);
    }

    private void put(String key, String text) {
        resolved.put(key, text);
        if (given.value(key).isEmpty()) {
            listener.defaults(given.dotted(key), text);
        }
    }

    private String checked(String key, String name, Collection<String> allowed) {
        if (!allowed.contains(name)) {
            throw refuse(key, "'" + name + "' is not available. " + Names.choices(name, allowed));
        }
        return name;
    }

    private long parseWhole(String key, String text, long min, long max) {
        return Unit.NONE
                .parse(text)
                .filter(number -> number.stripTrailingZeros().scale() <= 0
                        && number.compareTo(BigDecimal.valueOf(min)) >= 0
                        && number.compareTo(BigDecimal.valueOf(max)) <= 0)
                .orElseThrow(() -> refuse(
                        key,
                        "'" + text + "' is not " + (min == max ? min : "a whole number from " + min + " to " + max)))
                .longValue();
    }

    private double parseQuantity(String key, String text, Unit unit, double min, double max) {
        return unit.parse(text)
                .map(BigDecimal::doubleValue)
                .filter(amount -> amount >= min && amount <= max)
                .orElseThrow(() -> refuse(
                        key,
                        "'" + text + "' is not a number from " + unit.format(min) + " to " + unit.format(max)
                                + unit.spellings() + unit.reading(text)
                                + (text.contains(",") ? ". Write decimals with a point, and no thousands marks" : "")));
    }
}
