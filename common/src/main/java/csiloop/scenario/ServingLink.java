package csiloop.scenario;

import csiloop.air.Neighbours;
import csiloop.air.Placement;
import csiloop.channel.ChannelModel;
import csiloop.channel.Fading;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;

/** In a layout of many cells, a UE's channel is the link from its own cell to where it was dropped. */
record ServingLink(Placement.Placer placer, ChannelModel model, int cell, Neighbours.Receiver receiver)
        implements ChannelModel {
    Placement place(RandomKey key, int ue) {
        return placer.place(key, ue, cell);
    }

    @Override
    public Fading link(RandomKey key, int ue, Kernels kernels) {
        return place(key, ue).own().link().fading(kernels);
    }

    @Override
    public long disjointSeeds() {
        return model.disjointSeeds();
    }

    @Override
    public long linkBytes(int pairs) {
        return model.linkBytes(pairs);
    }

    @Override
    public long sharedBytes() {
        return model.sharedBytes();
    }
}
