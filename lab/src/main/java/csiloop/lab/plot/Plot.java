package csiloop.lab.plot;

/** A picture and the numbers in it. */
public interface Plot {
    String title();

    String svg();

    String csv();
}
