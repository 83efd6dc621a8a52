package csiloop.radio;

/** A run of frequency samples: {@code first} up to, but without, {@code end}. */
public record Band(int first, int end) {
    public Band {
        if (first < 0 || end <= first) {
            throw new IllegalArgumentException("empty band " + first + ".." + end);
        }
    }

    public int samples() {
        return end - first;
    }
}
