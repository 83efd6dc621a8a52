package csiloop.channel.model;

import csiloop.channel.ChannelKind;
import csiloop.channel.ChannelModel;
import csiloop.channel.LinkEnds;
import csiloop.channel.fading.BeamSteering;
import csiloop.channel.fading.TappedDelayLine;
import csiloop.radio.AntennaArray;
import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import csiloop.settings.Table;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the conformance tests' profiles, such as {@code eva} and {@code tdlc300}. A number after one is its Doppler. */
public final class FixedProfileKind extends NamedKind implements ChannelKind {
    /** After a profile that ends in a digit, the Doppler needs its hyphen. */
    private static final Pattern NAME = Pattern.compile(
            "(epa|eva|etu|tdla30|tdlb100|tdlc300)(?:(?:[- ]|(?<!\\d))(\\d{1,4}(?:\\.\\d{1,6})?)(?: ?hz)?)?");

    public FixedProfileKind() {
        super(
                List.of("epa", "eva", "etu", "tdla30", "tdlb100", "tdlc300"),
                NAME,
                "the delay profiles of 3GPP TS 36.101 and 38.101-4; EVA5 or TDLC300-100 also gives the Doppler in Hz");
    }

    @Override
    public ChannelModel read(String name, Section settings, LinkEnds ends) {
        Matcher parts = NAME.matcher(name);
        if (!parts.matches()) {
            throw new IllegalArgumentException(name);
        }
        String profile = parts.group(1);
        String namedHz = parts.group(2);
        if (namedHz != null && settings.has("doppler")) {
            throw settings.refuse(
                    "doppler", name + " already means " + namedHz + "Hz; remove this key, or use model: " + profile);
        }
        double dopplerHz =
                namedHz == null ? StandardProfile.readDopplerHz(settings, ends) : Double.parseDouble(namedHz);
        List<Table.Row> rows = Table.load("fixed-delay-profiles").where("model", profile);
        double total = StandardProfile.totalPower(rows);
        List<TappedDelayLine.Tap> taps = rows.stream()
                .map(row -> new TappedDelayLine.Tap(1e-9 * row.number("delay_ns"), StandardProfile.power(row) / total))
                .toList();
        AntennaArray bs = ends.bsShapeAndRows(AntennaArray.Shape.ULA);
        ChannelModel line = StandardProfile.line(taps, dopplerHz, bs, settings, ends);
        return BeamSteering.read(settings, line, bs, ends);
    }
}
