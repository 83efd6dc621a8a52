package csiloop.lab.rrc;

import csiloop.lab.payload.Setups;

/** The CSI configuration that one message gives one cell. */
public sealed interface CsiConfig permits NrConfig, LteConfig {
    Setups setups();

    /** The text of a scenario with one of the usable reports. */
    String scenario(String id);
}
