package csiloop.lab.plot;

/** A picture and the numbers in it. */
public interface Plot {
    String title();

    String svg();

    /** The same picture laid out for a phone, where {@link #svg} would shrink until its labels cannot be read. */
    String narrowSvg();

    String csv();
}
