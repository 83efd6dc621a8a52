package csiloop.lab.inspect;

/** What can be wrong with a report. */
enum Flag {
    FAILED("failed decodings"),
    WRONG_LENGTH("wrong lengths"),
    FORBIDDEN("forbidden values"),
    DISAGREES("printed values that disagree with the bits"),
    OFF_SCHEDULE("periodic reports at an instant that is not configured"),
    AMBIGUOUS("reports with several readings"),
    NO_PART2("reports without their part 2"),
    UNSUPPORTED("reports of a kind that csiloop cannot read");

    final String words;

    Flag(String words) {
        this.words = words;
    }
}
