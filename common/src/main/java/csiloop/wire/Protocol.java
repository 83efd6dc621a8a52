package csiloop.wire;

/** The constants of {@code csiloop.v1}. */
public final class Protocol {
    public static final int VERSION = 1;
    public static final int MAX_FRAME_BYTES = 16 << 20;

    public static final String DEFAULT_ADDRESS = "127.0.0.1:47200";

    private Protocol() {}
}
