package csiloop.lab.capture;

import java.nio.ByteBuffer;

/**
 * One captured packet.
 *
 * @param timeS since 1970
 * @param linkType tcpdump's LINKTYPE number, which says what header the bytes start with
 */
record Packet(double timeS, int linkType, ByteBuffer bytes) {}
