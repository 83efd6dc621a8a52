package csiloop.lab.conform.rig;

/** What the node under test is. */
public enum Role {
    UE,
    BS
}
