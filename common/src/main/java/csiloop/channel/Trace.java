package csiloop.channel;

import csiloop.arrays.ArrayFile;
import csiloop.arrays.ArrayFiles;
import csiloop.arrays.Axes;
import csiloop.arrays.Entries;
import csiloop.arrays.TextLayout;
import csiloop.arrays.View;
import csiloop.settings.InputException;
import csiloop.settings.Section;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A user's recorded channel, all of it checked to be finite. */
record Trace(Path file, View view, double meanPower) {
    static final List<String> AXES = List.of("ue", "time", "frequency", "rx", "tx");

    /** Each group of UEs reads the channel's keys for itself, and must not load a copy of its own. */
    private static final Map<List<Object>, WeakReference<Trace>> IN_USE = new HashMap<>();

    static Trace read(Section settings) {
        Path file = settings.path("file");
        String name = settings.text("variable", "");
        String imaginary = settings.text("imaginary", "");
        List<String> given = settings.choices("axes", AXES, Axes.allowed(AXES));
        TextLayout layout = new TextLayout(settings, "", "channel.");
        try {
            List<Object> key = List.of(
                    file,
                    Files.getLastModifiedTime(file),
                    Files.size(file),
                    name,
                    imaginary,
                    given,
                    layout.statements());
            synchronized (IN_USE) {
                IN_USE.values().removeIf(reference -> reference.refersTo(null));
                WeakReference<Trace> known = IN_USE.get(key);
                Trace trace = known == null ? null : known.get();
                if (trace == null) {
                    trace = open(file, name, imaginary, new Axes(given, AXES), layout);
                    IN_USE.put(key, new WeakReference<>(trace));
                }
                return trace;
            }
        } catch (IOException e) {
            throw settings.refuse("file", "cannot read " + file + ": " + InputException.reason(e));
        } catch (InputException e) {
            throw settings.refuse("file", String.valueOf(e.getMessage()));
        }
    }

    private static Trace open(Path file, String name, String imaginary, Axes axes, TextLayout layout) {
        ArrayFile arrays = ArrayFiles.open(file, layout);
        View view = axes.view(arrays, arrays.choose(name, imaginary, axes::fits, "channel.variable"));
        return new Trace(file, view, view.meanPower(file));
    }

    int length(String axis) {
        return view.length(axis);
    }

    /** The mean power at one index of the axis {@code ue}. */
    double meanPower(int row) {
        int[] lengths = view.lengths().clone();
        lengths[AXES.indexOf("ue")] = 1;
        long first = row * view.stride("ue");
        Entries all = view.entries();
        Entries entries = Entries.of(at -> all.re(first + at), at -> all.im(first + at));
        return new View(AXES, lengths, view.strides(), entries, view.description()).meanPower(file);
    }
}
