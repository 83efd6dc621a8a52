package csiloop.channel.uma;

import csiloop.channel.ChannelKind;
import csiloop.channel.ChannelModel;
import csiloop.channel.LinkEnds;
import csiloop.radio.AntennaArray;
import csiloop.radio.Carrier;
import csiloop.radio.PortPattern;
import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.List;

/** Reads {@code uma}. */
public final class UmaKind extends NamedKind implements ChannelKind {
    public UmaKind() {
        super(
                List.of("uma"),
                "the urban macro cell of 3GPP TR 38.901: path loss, line of sight, indoor users, clusters and rays");
    }

    @Override
    public ChannelModel read(String name, Section settings, LinkEnds ends) {
        Carrier carrier = ends.carrier();
        if (carrier.frequencyHz() < 0.5e9) {
            throw settings.refuse("model", "uma holds from 0.5 GHz on");
        }
        boolean alone = ends.sectors() == 0;
        PortPattern port = PortPattern.read(ends.bsSettings(), ends.sectors() != 1, true);
        AntennaArray bs = ends.bsPanel(
                ends.bsAntennas() % 2 == 0 ? AntennaArray.Shape.CROSS_POLAR : AntennaArray.Shape.ULA, port);
        int ueAntennas = ends.ueAntennas();
        AntennaArray ue = ueAntennas % 2 == 0
                ? AntennaArray.crossPolar(ueAntennas, 0.5, 0)
                : AntennaArray.linear(ueAntennas, 0.5);
        double dopplerHz = ends.dopplerHz();
        Users users = new Users(
                settings.fraction("indoor_share", 0.8),
                alone ? 0 : settings.fraction("high_loss_share", 0.5),
                dopplerHz,
                settings.isDefaultWord("outdoor_speed", "same")
                        ? dopplerHz
                        : carrier.dopplerHz(settings.quantity("outdoor_speed", Unit.KM_PER_H, 30, 0, 1000) / 3.6),
                carrier.frequencyHz() / 1e9);
        return new UmaModel(
                carrier,
                new Antennas(bs, port, ue),
                users,
                Condition.all(carrier.frequencyHz()),
                alone || settings.flag("fading", true),
                alone ? settings.quantity("radius", Unit.M, 289, UmaModel.MIN_DISTANCE_M, 5000) : 0);
    }
}
