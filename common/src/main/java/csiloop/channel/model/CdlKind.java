package csiloop.channel.model;

import csiloop.channel.ChannelKind;
import csiloop.channel.ChannelModel;
import csiloop.channel.LinkEnds;
import csiloop.channel.fading.Azimuth;
import csiloop.channel.fading.RayGains;
import csiloop.math.Logs;
import csiloop.radio.AntennaArray;
import csiloop.radio.PortPattern;
import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import csiloop.settings.Table;
import csiloop.settings.Unit;
import java.util.List;
import java.util.regex.Pattern;

/** Reads {@code cdl-a} to {@code cdl-e}. */
public final class CdlKind extends NamedKind implements ChannelKind {
    private static final Pattern NAME = Pattern.compile("cdl[- ]?[a-e]");

    public CdlKind() {
        super(
                List.of("cdl-a", "cdl-b", "cdl-c", "cdl-d", "cdl-e"),
                NAME,
                "the clustered delay lines of 3GPP TR 38.901, on any array or panel; D and E have a line of sight");
    }

    @Override
    public ChannelModel read(String name, Section settings, LinkEnds ends) {
        String model = "cdl-" + name.charAt(name.length() - 1);
        Table.Row spreads = Table.load("cdl-spreads").where("model", model).get(0);
        PortPattern port = PortPattern.read(ends.bsSettings(), false, false);
        AntennaArray bs = ends.bsPanel(AntennaArray.Shape.ULA, port);
        AntennaArray ue = RayGains.ueArray(bs, ends.ueAntennas(), 0);
        double xprDb = bs.shape() == AntennaArray.Shape.CROSS_POLAR
                ? settings.quantity("xpr", Unit.DB, spreads.number("xpr_db"), 0, 100)
                : spreads.number("xpr_db");
        return new CdlModel(
                new CdlModel.Profile(
                        Table.load("cdl-clusters").where("model", model),
                        spreads,
                        StandardProfile.readDelaySpreadS(settings),
                        CdlModel.rayOffsets(settings.integer("rays", CdlModel.USUAL_RAYS, 2, 400))),
                new RayGains(ue, bs, Logs.fromDb(xprDb)),
                port,
                new CdlModel.Placement(
                        Azimuth.bearing(settings, bs), Azimuth.orientation(settings, ue), Azimuth.heading(settings)),
                StandardProfile.readDopplerHz(settings, ends),
                ends.carrier());
    }
}
