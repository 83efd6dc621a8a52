/** Reads the CSI configuration of a real RRC message from the tree that tshark or Wireshark prints. */
@NullMarked
package csiloop.lab.rrc;

import org.jspecify.annotations.NullMarked;
