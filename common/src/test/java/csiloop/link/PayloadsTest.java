package csiloop.link;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.math.Matrices;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.v1.ChannelSamples;
import csiloop.v1.PrecodedSpan;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;

class PayloadsTest {
    private static final ZMatrixRMaj M = new ZMatrixRMaj(2, 2, true, 1, 2, 3, 4, 5, 6, 7, 8);

    @Test
    void channelsTravelRowByRow() {
        Response h = Response.of(List.of(Matrices.scaled(M, 0), M));
        ChannelSamples message = Payloads.samples(3, new Observation(9, h, 0.5f), new Band(1, 2));
        assertThat(message.getHList()).containsExactly(1f, 2f, 3f, 4f, 5f, 6f, 7f, 8f);
        assertThat(message.getFirstSample()).isEqualTo(1);
        assertThat(Payloads.observation(message, 2, 2).h().stacked(new Band(0, 1)).data)
                .containsExactly(M.data);
        assertThat(Payloads.wellFormed(message, 2, 2)).isTrue();
        assertThat(Payloads.wellFormed(message, 3, 2)).isFalse();
        assertThat(Payloads.wellFormed(message.toBuilder().setNoise(0).build(), 2, 2))
                .isFalse();
        assertThat(Payloads.wellFormed(message.toBuilder().setH(7, Float.NaN).build(), 2, 2))
                .isFalse();
    }

    @Test
    void precodersTravelPortByPort() {
        PrecodedSpan span = Payloads.span(new Band(3, 6), M);
        assertThat(span.getPrecoderList()).containsExactly(1f, 2f, 3f, 4f, 5f, 6f, 7f, 8f);
        assertThat(Payloads.band(span)).isEqualTo(new Band(3, 6));
        assertThat(Payloads.precoder(span, 2).data).containsExactly(M.data);
    }
}
