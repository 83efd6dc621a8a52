package csiloop.lab.conform.bs;

import csiloop.lab.conform.rig.CaseFailure;
import csiloop.lab.conform.rig.Link;
import csiloop.lab.conform.rig.TestedNode;
import csiloop.lab.conform.rig.TestedScheme;
import csiloop.lab.conform.rig.Trial;
import csiloop.math.Logs;
import csiloop.node.Product;
import csiloop.v1.ChannelSource;
import csiloop.v1.Configuration;
import csiloop.v1.ConfigurationAck;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.Feature;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.v1.TestSetup;
import csiloop.v1.UeConfiguration;
import csiloop.wire.Capabilities;
import csiloop.wire.Protocol;

/** The tester's side of one session with a BS, from the set-up on. */
final class SessionWithBs {
    final Link link;
    final Trial trial;
    final TestSetup setup;

    private SessionWithBs(Link link, Trial trial, TestSetup setup) {
        this.link = link;
        this.trial = trial;
        this.setup = setup;
    }

    /** The BS has taken the set-up of these keys, and waits for a Hello. */
    static SessionWithBs open(TestedNode node, String keys, int maxRetransmissions) {
        Trial trial = Trial.of(keys);
        Configuration configuration = trial.configuration();
        UeConfiguration ue = configuration.getUes(0);
        TestSetup.Builder setup = TestSetup.newBuilder()
                .setSubframes(trial.subframes())
                .setGrid(configuration.getGrid())
                .setPorts(configuration.getPorts())
                .setUeAntennas(ue.getAntennas())
                .setDelaySubframes(trial.plan().scenario().feedback().get(0).shortestDelaySubframes())
                .setReportCodeRate(ue.getReportCodeRate())
                .setNrReportCodeRate(ue.getNrReportCodeRate())
                .setReportCrc(ue.getReportCrc())
                .setMaxRetransmissions(maxRetransmissions);
        if (ue.hasLinkSymbols()) {
            setup.setLinkSymbols(ue.getLinkSymbols());
        }
        if (configuration.hasNrCarrier()) {
            setup.setNrCarrier(configuration.getNrCarrier());
        }
        configuration
                .getSchemesList()
                .forEach(scheme -> setup.addSchemes(scheme.toBuilder().clearTable()));
        trial.schemes(0).scripted().keySet().forEach(setup::setChangeSubframe);
        if (ue.hasUplink()) {
            setup.setCodewordBits(
                    Logs.bitsFor(MadeUpUplink.codewords(configuration).size()));
        }
        Capabilities needed = trial.needs().andIf(maxRetransmissions > 0, Feature.FEATURE_HARQ);
        return new SessionWithBs(node.connectBs(needed, setup.build()), trial, setup.build());
    }

    /** With the plainest scheme that the BS declares. */
    static SessionWithBs plain(TestedNode node, String moreKeys) {
        return open(node, TestedScheme.plainest(Capabilities.of(node.bsDeclaration())) + ";" + moreKeys, 0);
    }

    /** It declares just what the set-up needs. */
    Hello.Builder hello() {
        Capabilities needed = trial.needs();
        return Hello.newBuilder()
                .setProtocolVersion(Protocol.VERSION)
                .setChannelSource(ChannelSource.CHANNEL_SOURCE_STREAMED)
                .addAllCodebooks(needed.codebooks())
                .addAllReportModes(needed.modes())
                .addAllFeatures(needed.features())
                .setSoftware("csiloop conform " + Product.version());
    }

    /** Says Hello, and returns a Configuration that agrees with the set-up. */
    Configuration greet() {
        link.send(Envelope.newBuilder().setHello(hello()));
        Configuration told = link.expect("after the Hello", Envelope.MessageCase.CONFIGURATION)
                .getConfiguration();
        ConfigurationCheck.require(trial.configuration(), told);
        return told;
    }

    /** Up to the start of subframe 0. */
    PlayedUe attach(PlayedUe.Script script) {
        PlayedUe ue = new PlayedUe(this, greet(), script);
        link.send(Envelope.newBuilder().setConfigurationAck(ConfigurationAck.getDefaultInstance()));
        return ue;
    }

    Downlink downlink(int subframe) {
        Downlink downlink = link.expect("subframe " + subframe, Envelope.MessageCase.DOWNLINK)
                .getDownlink();
        CaseFailure.requireEqual(CaseFailure.place(subframe, "Downlink.subframe"), subframe, downlink.getSubframe());
        CaseFailure.requireEqual(CaseFailure.place(subframe, "Downlink.drop"), 0, downlink.getDrop());
        return downlink;
    }

    /** All subframes from this one on, and the goodbye. */
    void play(PlayedUe ue, int from) {
        for (int subframe = from; subframe < trial.subframes(); subframe++) {
            link.send(Envelope.newBuilder().setUplink(ue.answer(downlink(subframe))));
        }
        ue.conclude();
        link.expectGoodbye("after the last subframe", Goodbye.Reason.REASON_COMPLETE);
    }

    void run(PlayedUe.Script script) {
        play(attach(script), 0);
    }
}
