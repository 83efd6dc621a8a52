package csiloop.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.radio.AntennaArray;
import csiloop.radio.Carrier;
import csiloop.radio.Grid;
import csiloop.radio.PortPattern;
import csiloop.radio.Response;
import csiloop.settings.Kinds;
import csiloop.settings.Numerology;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import csiloop.settings.Unit;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;

/** A model read from YAML as a scenario would read it. The default grid has 30 samples, 300 kHz apart. */
public record TestChannel(ChannelModel model, LinkEnds ends, String yaml) {
    public static final RandomKey KEY = new RandomKey(7, 0);

    private record Ends(Section root, Carrier carrier, int bsAntennas, int ueAntennas) implements LinkEnds {
        @Override
        public Extent extent() {
            return new Extent(1, 1, 1);
        }

        @Override
        public AntennaArray bsShape(AntennaArray.Shape fallback) {
            return bsArray(fallback);
        }

        @Override
        public AntennaArray bsArray(AntennaArray.Shape fallback) {
            return AntennaArray.read(root.section("bs"), bsAntennas, fallback);
        }

        @Override
        public AntennaArray bsShapeAndRows(AntennaArray.Shape fallback) {
            return AntennaArray.readUsualPanel(root.section("bs"), bsAntennas, fallback);
        }

        @Override
        public AntennaArray bsPanel(AntennaArray.Shape fallback) {
            return bsPanel(fallback, PortPattern.ISOTROPIC);
        }

        @Override
        public AntennaArray bsPanel(AntennaArray.Shape fallback, PortPattern port) {
            return AntennaArray.readPanel(root.section("bs"), bsAntennas, fallback, port);
        }

        @Override
        public Section bsSettings() {
            return root.section("bs");
        }

        @Override
        public int sectors() {
            return 0;
        }

        @Override
        public double dopplerHz() {
            return root.quantity("motion", Unit.HZ, 50, 0, 1000);
        }
    }

    /** The top-level key {@code motion} stands for the UE's speed, as a Doppler shift. */
    public static TestChannel of(int rx, int tx, String yaml) {
        return of(rx, tx, yaml, carrier -> carrier);
    }

    /** The same model at other frequencies. */
    public TestChannel on(Grid grid) {
        return of(
                ends.ueAntennas(),
                ends.bsAntennas(),
                yaml,
                old -> new Carrier(old.frequencyHz(), grid.occupiedHz(), old.overhead(), grid));
    }

    /** The same model under other subframes. */
    public TestChannel timedBy(Numerology numerology) {
        return of(
                ends.ueAntennas(),
                ends.bsAntennas(),
                yaml,
                old -> new Carrier(old.frequencyHz(), old.bandwidthHz(), old.overhead(), old.grid(), numerology));
    }

    private static TestChannel of(int rx, int tx, String yaml, UnaryOperator<Carrier> change) {
        Section root = Settings.ofText("{" + yaml + "}", "test").read();
        LinkEnds ends = new Ends(root, change.apply(Carrier.read(root.section("carrier"))), tx, rx);
        Section channel = root.section("channel");
        Kinds.Choice<ChannelKind> choice = Kinds.of(ChannelKind.class).choose(channel, "model", "scm-uma");
        ChannelModel model = choice.kind().read(choice.name(), channel, ends);
        root.finish();
        return new TestChannel(model, ends, yaml);
    }

    public Fading link(int link) {
        return model.link(KEY, link, Kernels.fastest());
    }

    public Response at(Fading fading, int subframe) {
        Response response = new Response(ends.carrier().grid().samples(), ends.ueAntennas(), ends.bsAntennas());
        fading.evaluate(subframe, response);
        return response;
    }

    public List<Response> acrossLinks(int links, int subframe) {
        return IntStream.range(0, links)
                .mapToObj(link -> at(link(link), subframe))
                .toList();
    }

    /** Each link at instants about a second apart. */
    public List<Response> acrossLinksAndTime(int links, int instants) {
        return acrossLinksAndTime(links, instants, 0);
    }

    private List<Response> acrossLinksAndTime(int links, int instants, int first) {
        return IntStream.range(0, links)
                .mapToObj(this::link)
                .flatMap(fading -> IntStream.range(0, instants).mapToObj(instant -> at(fading, first + 997 * instant)))
                .toList();
    }

    /** The mean of H(t + lag) conj(H(t)) over links, instants and antenna pairs. */
    public Complex_F64 timeCorrelation(int links, int instants, int lag) {
        List<Response> early = acrossLinksAndTime(links, instants, 0);
        List<Response> late = acrossLinksAndTime(links, instants, lag);
        int pairs = ends.ueAntennas() * ends.bsAntennas();
        return correlation(
                early.size() * pairs,
                i -> entry(late.get(i / pairs), 0, i % pairs),
                i -> entry(early.get(i / pairs), 0, i % pairs));
    }

    public static Complex_F64 entry(Response response, int sample, int pair) {
        FloatMatrix values = response.values();
        return new Complex_F64(values.re()[values.index(sample, pair)], values.im()[values.index(sample, pair)]);
    }

    /** The mean over i of a(i) conj(b(i)). */
    public static Complex_F64 correlation(int count, IntFunction<Complex_F64> a, IntFunction<Complex_F64> b) {
        Complex_F64 mean = new Complex_F64();
        for (int i = 0; i < count; i++) {
            Complex_F64 x = a.apply(i);
            Complex_F64 y = b.apply(i);
            mean.real += (x.real * y.real + x.imaginary * y.imaginary) / count;
            mean.imaginary += (x.imaginary * y.real - x.real * y.imaginary) / count;
        }
        return mean;
    }

    /** The correlation of two antenna pairs at the first frequency sample. */
    public static Complex_F64 correlation(List<Response> responses, int pair, int other) {
        return correlation(
                responses.size(), i -> entry(responses.get(i), 0, pair), i -> entry(responses.get(i), 0, other));
    }

    public static void assertNear(Complex_F64 actual, double re, double im, double tolerance) {

        assertThat(new double[] {actual.real, actual.imaginary})
                .containsExactly(new double[] {re, im}, within(tolerance));
    }

    /** The Bessel function J0, by its power series. */
    public static double j0(double x) {
        double term = 1;
        double sum = 1;
        for (int k = 1; k < 60; k++) {
            term *= -x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
