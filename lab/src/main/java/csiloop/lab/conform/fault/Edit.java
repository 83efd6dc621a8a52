package csiloop.lab.conform.fault;

import com.google.protobuf.ByteString;
import csiloop.coding.Bits;
import csiloop.lab.capture.ReportSplitter;
import csiloop.report.PackedReport;
import csiloop.report.ReportCoding;
import csiloop.v1.Configuration;
import csiloop.v1.CsiReport;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.Hello;
import csiloop.v1.TestControlAck;
import csiloop.v1.TestSetup;
import csiloop.v1.Uplink;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What a relay passes on in place of a message. One is made for each session, and called by one thread at a time. */
@FunctionalInterface
interface Edit {
    /** A node that gets this out of turn ends the session with a protocol error. */
    Envelope UNEXPECTED = Envelope.newBuilder()
            .setTestControlAck(TestControlAck.getDefaultInstance())
            .build();

    /** It sees the messages of both directions, since each kind goes only one way. */
    List<Envelope> apply(Envelope message, RelayState state);

    /** Changes the messages of one kind in place. */
    static Edit of(Envelope.MessageCase kind, BiConsumer<Envelope.Builder, RelayState> change) {
        return (message, state) -> {
            Envelope.Builder builder = message.toBuilder();
            if (message.getMessageCase() == kind) {
                change.accept(builder, state);
            }
            return List.of(builder.build());
        };
    }

    static Edit hello(Consumer<Hello.Builder> change) {
        return of(Envelope.MessageCase.HELLO, (message, state) -> change.accept(message.getHelloBuilder()));
    }

    static Edit configuration(Consumer<Configuration.Builder> change) {
        return of(
                Envelope.MessageCase.CONFIGURATION,
                (message, state) -> change.accept(message.getConfigurationBuilder()));
    }

    static Edit downlink(Consumer<Downlink.Builder> change) {
        return of(Envelope.MessageCase.DOWNLINK, (message, state) -> change.accept(message.getDownlinkBuilder()));
    }

    static Edit uplink(Consumer<Uplink.Builder> change) {
        return of(Envelope.MessageCase.UPLINK, (message, state) -> change.accept(message.getUplinkBuilder()));
    }

    static Edit setup(Consumer<TestSetup.Builder> change) {
        return of(Envelope.MessageCase.TEST_CONTROL, (message, state) -> {
            if (message.getTestControl().hasSetup()) {
                change.accept(message.getTestControlBuilder().getSetupBuilder());
            }
        });
    }

    /** Gives each CSI report new bits. */
    static Edit reports(Function<ReportBits, Bits> change) {
        return of(Envelope.MessageCase.UPLINK, (message, state) -> {
            ReportSplitter splitter = state.splitter;
            splitter.follow(message.getUplink());
            for (CsiReport.Builder report : message.getUplinkBuilder().getReportsBuilderList()) {
                CsiReport sent = report.build();
                boolean coded = !ReportCoding.of(state.configuration.getUes(0)).equals(ReportCoding.NONE);
                Bits bits = change.apply(new ReportBits(
                        sent.getMeasuredSubframe(), PackedReport.of(sent).bits(), splitter.read(sent), coded));
                report.setBits(ByteString.copyFrom(bits.toBytes())).setBitCount(bits.length());
            }
        });
    }

    /** Puts more messages behind those that match. */
    static Edit followedBy(Predicate<Envelope> matches, List<Envelope> more) {
        return (message, state) -> matches.test(message)
                ? Stream.concat(Stream.of(message), more.stream()).toList()
                : List.of(message);
    }

    default Edit then(Edit next) {
        return (message, state) -> apply(message, state).stream()
                .flatMap(each -> next.apply(each, state).stream())
                .toList();
    }
}
