package csiloop.report;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.report.UnpackedReport.Field;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FieldLayoutTest {

    @Test
    void fieldsOfOneNameStayApartWhereTheirWidthOrPartDiffers() {
        FieldLayout layout = new FieldLayout();
        layout.add("cqi", FieldKind.CQI, 0, 4, 9);
        layout.add("cqi", FieldKind.CQI, 0, 2, 1);
        layout.add("cqi", FieldKind.CQI, 0, 2, 3);
        layout.add("cqi", FieldKind.CQI, 1, 2, 0);
        layout.add("w2", FieldKind.W2, 1, 3, 5);
        assertThat(layout.fields())
                .containsExactly(
                        new Field("cqi", FieldKind.CQI, 0, 0, 4, 9),
                        new Field("cqi", FieldKind.CQI, 0, 4, 2, 1),
                        new Field("cqi", FieldKind.CQI, 0, 6, 2, 3),
                        new Field("cqi", FieldKind.CQI, 1, 8, 2, 0),
                        new Field("w2", FieldKind.W2, 1, 10, 3, 5));
        assertThat(layout.bitsOfPart(0)).isEqualTo(8);
        assertThat(layout.bitsOf(FieldKind::describesPrecoder)).isEqualTo(3);
        assertThat(layout.bitsOutside(Set.of(FieldKind.CQI)).stream()).containsExactly(10, 11, 12);
        assertThat(layout.values(FieldKind.CQI::equals)).isEqualTo("9 1 3 0");
        assertThat(layout.values(FieldKind.W2::equals)).isEqualTo("5");
    }

    @Test
    void aLongBitmapKeepsEveryValue() {
        FieldLayout layout = new FieldLayout();
        IntStream.range(0, 300).forEach(bit -> layout.add("i17", FieldKind.BITMAP, 1, 1, bit % 2));
        assertThat(layout.fields()).hasSize(300).allMatch(field -> field.value() == field.firstBit() % 2);
        assertThat(layout.bits()).isEqualTo(300);
    }
}
