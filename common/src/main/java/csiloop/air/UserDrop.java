package csiloop.air;

import csiloop.channel.Propagation;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import csiloop.settings.RunFailure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Places one group's UEs under a model with its own path loss. Users are dropped one after the other over the whole plane, and
 * each cell takes the first that it is the strongest for. That needs far fewer draws than trying again for each UE, so the users
 * of the latest drop are kept. Any thread may ask.
 */
public final class UserDrop implements Placement.Placer {
    /** With so many users dropped for each that is needed, some cell is the strongest almost nowhere. */
    private static final int MOST_TRIES = 1000;

    private final CellLayout layout;
    private final Propagation model;
    private final List<Integer> ids;
    private final List<List<Placement>> byCell = new ArrayList<>();
    private @Nullable RandomKey latest;
    private int dropped;

    /** {@code ids} are the group's UEs, of which each cell in turn has equally many. */
    public UserDrop(CellLayout layout, Propagation model, List<Integer> ids) {
        this.layout = layout;
        this.model = model;
        this.ids = ids;
    }

    @Override
    public synchronized Placement place(RandomKey key, int ue, int cell) {
        if (!key.equals(latest)) {
            latest = key;
            dropped = 0;
            byCell.clear();
            IntStream.range(0, layout.cells()).forEach(each -> byCell.add(new ArrayList<>()));
        }
        int perCell = ids.size() / layout.cells();
        int number = Collections.binarySearch(ids, ue) % perCell;
        while (byCell.get(cell).size() <= number) {
            if (dropped > MOST_TRIES * ids.size()) {
                throw new RunFailure("cell " + cell + " is the strongest for no user, so it cannot be filled");
            }
            drop(key, ((long) ids.get(0) << Integer.SIZE) + dropped++)
                    .filter(user -> byCell.get(user.cell()).size() < perCell)
                    .ifPresent(user -> byCell.get(user.cell()).add(user));
        }
        return byCell.get(cell).get(number);
    }

    /** Nothing if the user falls too near a site. */
    private Optional<Placement> drop(RandomKey key, long user) {
        Hexagons.Point position = layout.hexagons().draw(key.draws("user-position", user));
        List<Placement.Heard> heard = new ArrayList<>();
        for (int site = 0; site < layout.hexagons().sites().size(); site++) {
            Hexagons.Point step = layout.hexagons().stepFrom(site, position);
            if (step.length() * layout.siteDistanceM() < layout.minDistanceM()) {
                return Optional.empty();
            }
            Propagation.Spot spot = new Propagation.Spot(
                    user, site, step.x() * layout.siteDistanceM(), step.y() * layout.siteDistanceM());
            for (Propagation.Link link : model.links(key, spot, CellLayout.bearingsRad(layout.sectors()))) {
                heard.add(
                        new Placement.Heard(Logs.fromDb(layout.powerDbm() + link.gainDb() - layout.noiseDbm()), link));
            }
        }
        int cell = heard.indexOf(Collections.max(heard, Comparator.comparingDouble(Placement.Heard::snr)));
        return Optional.of(layout.placement(position, cell, heard));
    }
}
