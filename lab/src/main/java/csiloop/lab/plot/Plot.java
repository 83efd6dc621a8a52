package csiloop.lab.plot;

/** A picture and the numbers in it. */
public interface Plot {
    /** What ends the name of a file with the {@link #narrowSvg}. */
    String NARROW_SUFFIX = ".narrow.svg";

    String title();

    String svg();

    /** The same picture laid out for a phone, where {@link #svg} would shrink until its labels cannot be read. */
    String narrowSvg();

    String csv();
}
