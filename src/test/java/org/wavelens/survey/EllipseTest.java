package org.wavelens.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class EllipseTest {
    @Test
    void thePathBetweenTheFociIsTheSameThroughEveryPoint() {
        Points points = Points.ellipse(100, 200, 50, 30, 7);
        assertThat(points.size()).isEqualTo(7);
        for (int i = 0; i < points.size(); i++) {
            double z = points.z(i) - 200;
            assertThat(Math.hypot(points.x(i) - 60, z) + Math.hypot(points.x(i) - 140, z))
                    .isCloseTo(100, within(1e-10));
        }
    }
}
