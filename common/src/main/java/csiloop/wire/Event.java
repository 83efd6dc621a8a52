package csiloop.wire;

import csiloop.v1.Envelope;

/** Something that a host must attend to. */
public sealed interface Event {
    /** A peer sent this. */
    record Received(Peer peer, Envelope envelope) implements Event {}

    /** A connection closed, or was closed for a bad frame. It is the last event of its peer. */
    record Closed(Peer peer, SessionEnd why) implements Event {}

    /** The host was told to stop. */
    record Stop() implements Event {}
}
