package dataswitch.config.geometry;

import dataswitch.protocol.Position;

/** A part of the earth. */
public sealed interface Area permits Area.Circle, PolygonArea {
    boolean contains(Position position);

    /** Returns the distance to the area's edge, or zero for a position inside. */
    double metresOutside(Position position);

    /** All positions within a distance of a centre. */
    record Circle(Position centre, double radiusM) implements Area {
        public Circle {
            if (!(radiusM > 0)) throw new IllegalArgumentException("the radius is not above zero");
        }

        @Override
        public boolean contains(Position position) {
            return centre.metresTo(position) <= radiusM;
        }

        @Override
        public double metresOutside(Position position) {
            return Math.max(0, centre.metresTo(position) - radiusM);
        }
    }
}
