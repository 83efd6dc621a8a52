package csiloop.prediction;

import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.program.Batch;
import csiloop.program.ProgramUser;
import csiloop.radio.Response;
import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Reads the predictor {@code external}, which hands the newest measurements to the user's program. */
public final class ExternalPredictorKind extends NamedKind implements PredictorKind {
    public ExternalPredictorKind() {
        super(List.of("external"), "what the program of --external-command makes of the last measurements");
    }

    @Override
    public Predictor.Factory read(String name, Section settings, Context context) {
        return new Factory(settings.integer("predictor_order", 8, 1, 32), context.periodSubframes());
    }

    private static final class Factory extends ProgramUser implements Predictor.Factory {
        /** What the UEs of one request have in common. */
        private record Request(int ueAntennas, List<Double> periodsAhead) {}

        private final int order;
        private final int periodSubframes;
        private final Map<Request, Batch<List<Response>, List<Response>>> batches = new HashMap<>();

        Factory(int order, int periodSubframes) {
            this.order = order;
            this.periodSubframes = periodSubframes;
        }

        @Override
        public Predictor create(int ueAntennas, Kernels kernels) {
            return new OfUe(ueAntennas);
        }

        @Override
        public int learningObservations(int ueAntennas) {
            return order;
        }

        private final class OfUe implements Predictor {
            private final int antennas;
            private final Deque<Observation> history = new ArrayDeque<>();
            private List<Integer> askedFor = List.of();
            private Supplier<List<Response>> answer = List::of;

            OfUe(int antennas) {
                this.antennas = antennas;
            }

            @Override
            public void observe(Observation observation) {
                if (history.size() == order) {
                    history.removeFirst();
                }
                Response copy = Response.joined(List.of(observation.h()));
                history.add(new Observation(observation.subframe(), copy, observation.noise()));
            }

            @Override
            public void prepare(List<Integer> subframes) {
                if (history.size() == order && !subframes.equals(askedFor)) {
                    askedFor = subframes;
                    List<Double> ahead = subframes.stream()
                            .map(target -> (target - history.getLast().subframe()) / (double) periodSubframes)
                            .toList();
                    answer = batches.computeIfAbsent(
                                    new Request(antennas, ahead),
                                    unused -> new Batch<>(histories -> program().predict(histories, ahead)))
                            .add(history.stream().map(Observation::h).toList());
                }
            }

            @Override
            public List<Observation> predict(List<Integer> subframes) {
                prepare(subframes);
                List<Response> channels = answer.get();
                return IntStream.range(0, channels.size())
                        .mapToObj(i -> new Observation(
                                subframes.get(i),
                                channels.get(i),
                                history.getLast().noise()))
                        .toList();
            }
        }
    }
}
