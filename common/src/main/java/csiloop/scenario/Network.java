package csiloop.scenario;

import csiloop.air.CellLayout;
import csiloop.air.Neighbours;
import csiloop.air.Placement;
import csiloop.air.PowerLaw;
import csiloop.air.UserDrop;
import csiloop.channel.ChannelModel;
import csiloop.channel.Propagation;
import csiloop.radio.Carrier;
import csiloop.settings.Section;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The keys of a scenario with several cells.
 *
 * @param powerLaw empty if the channel model has its own path loss
 * @param bursty whether cells can be idle for lack of traffic
 */
record Network(CellLayout layout, Optional<PowerLaw> powerLaw, boolean bursty) {
    /** {@code models} are those of the groups of UEs. */
    static Network read(Section root, Carrier carrier, List<ChannelModel> models) {
        boolean urban = models.get(0) instanceof Propagation;
        if (models.stream().anyMatch(model -> model instanceof Propagation != urban)) {
            throw root.section("ue")
                    .refuse("groups", "must all have channel.model: uma or none, since it brings its own path loss");
        }
        CellLayout layout =
                CellLayout.read(Deployment.readCells(root), Deployment.readSectors(root), urban, root, carrier);
        return new Network(
                layout,
                urban ? Optional.empty() : Optional.of(PowerLaw.read(layout, root, carrier)),
                root.has("traffic")
                        && !root.preview()
                                .section("traffic")
                                .name("model", "full-buffer")
                                .equals("full-buffer"));
    }

    /** By cell. It reads the group's receiver. */
    IntFunction<ChannelModel> servingLinks(UeGroup group, ChannelModel model) {
        Placement.Placer placer = model instanceof Propagation propagation
                ? new UserDrop(layout, propagation, group.ids())
                : (key, ue, cell) -> powerLaw.orElseThrow().place(model, key, ue, cell);
        String usual = powerLaw.isEmpty() || layout.sectors() > 1 ? "mmse-irc" : "mmse";
        boolean rejects = group.ue()
                .choice("receiver", usual, List.of("mmse", "mmse-irc"))
                .equals("mmse-irc");
        Neighbours.Receiver receiver = new Neighbours.Receiver(rejects, rejects || bursty);
        return cell -> new ServingLink(placer, model, cell, receiver);
    }
}
