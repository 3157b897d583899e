package dataswitch.actors.mlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.config.geometry.Area;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.util.List;
import org.junit.jupiter.api.Test;

/** In MLP, X is the latitude. */
class ShapesTest {
    @Test
    void aBoxIsGivenByAnyTwoOppositeCorners() {
        for (String corners : List.of(coords(0, 0, 1, 4), coords(1, 0, 0, 4))) {
            Area box = read("<Box>" + corners + "</Box>");
            assertThat(box.metresOutside(new Position(0.5, 3))).isNotPositive();
            assertThat(box.metresOutside(new Position(3, 0.5))).isPositive();
        }
    }

    @Test
    void aPolygonLeavesOutItsHoles() {
        Area ring = read("<Polygon>" + square("outer", 0, 3) + square("inner", 1, 2) + "</Polygon>");
        assertThat(ring.metresOutside(new Position(0.5, 0.5))).isNotPositive();
        assertThat(ring.metresOutside(new Position(1.5, 1.5))).isPositive();
    }

    @Test
    void aMultiPolygonIsEachOfItsParts() {
        Area both = read("<MultiPolygon><Polygon>%s</Polygon><Polygon>%s</Polygon></MultiPolygon>"
                .formatted(square("outer", 0, 1), square("outer", 2, 3)));
        assertThat(both.metresOutside(new Position(0.5, 0.5))).isNotPositive();
        assertThat(both.metresOutside(new Position(1.5, 1.5))).isPositive();
        assertThat(both.metresOutside(new Position(2.5, 2.5))).isNotPositive();
    }

    @Test
    void aShapeWithoutAnInsideIsRefused() {
        assertThatThrownBy(() -> read("<Box>" + coords(0, 0) + "</Box>")).isInstanceOf(MlpResultCode.Refused.class);
        assertThatThrownBy(() -> read("<Point>" + coords(0, 0) + "</Point>")).isInstanceOf(MlpResultCode.Refused.class);
    }

    private static Area read(String shape) {
        return Shapes.read(XmlCodec.read(Bytes.utf8("<target_area><shape>" + shape + "</shape></target_area>")));
    }

    private static String square(String boundary, int from, int to) {
        return "<%sBoundaryIs><LinearRing>%s</LinearRing></%1$sBoundaryIs>"
                .formatted(boundary, coords(from, from, from, to, to, to, to, from));
    }

    private static String coords(int... degrees) {
        StringBuilder coords = new StringBuilder();
        for (int i = 0; i < degrees.length; i += 2) {
            coords.append("<coord><X>%s</X><Y>%s</Y></coord>".formatted(degrees[i], degrees[i + 1]));
        }
        return coords.toString();
    }
}
