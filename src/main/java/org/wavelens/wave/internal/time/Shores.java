package org.wavelens.wave.internal.time;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wavelens.model.Physics;

/**
 * Keeps shear out of fluids. A wide difference for the shear strain reaches across a sea floor, where the fluid slips.
 * That gives the fluid's eddies a little stiffness, and so slow false waves, which ring on and grow in the PML. These
 * sparse corrections of D turn each such reach back to its mirror point in the solid, and keep D skew-symmetric.
 */
final class Shores {
    /** rate[field][row] += weight · w[source], with the effect on the wavefield beside it. */
    private record Link(int rate, int target, int source, double weight, double effect) {}

    private static final int UNBOUNDED = 1 << 20;

    private final Layout layout;
    private final Medium medium;
    private final Block material;
    private final List<List<Link>> found = new ArrayList<>();
    /** By 2 · column + parity. */
    private final Link[][] links;

    Shores(Layout layout, Medium medium, Block material) {
        this.layout = layout;
        this.medium = medium;
        this.material = material;
        for (int i = 0; i < 2 * layout.columns; i++) {
            found.add(new ArrayList<>());
        }
        if (layout.shape.physics() == Physics.ELASTIC) {
            for (int column = 0; column < layout.columns; column++) {
                scan(true, column, layout.rows);
            }
            for (int row = 0; row < layout.rows; row++) {
                scan(false, row, layout.columns);
            }
        }
        this.links = found.stream().map(list -> list.toArray(Link[]::new)).toArray(Link[][]::new);
    }

    /** Finds the runs of solid σxz points down a column, or along a row. */
    private void scan(boolean down, int line, int count) {
        int start = 0;
        for (int i = 0; i <= count; i++) {
            if (i == count || medium.value(Equations.LAST, down ? line : i, down ? i : line) == 0) {
                int first = start == 0 ? -UNBOUNDED : start;
                int last = i == count ? UNBOUNDED : i;
                for (int point = start; point < i; point++) {
                    if (point - first < layout.shape.reach() || last - point <= layout.shape.reach()) {
                        turnBack(down, line, point, first, last, count);
                    }
                }
                start = i + 1;
            }
        }
    }

    /** Corrects one σxz point, whose solid holds the velocities from first to last. */
    private void turnBack(boolean down, int line, int point, int first, int last, int count) {
        boolean imaged = down && layout.freeSurface;
        for (int k = 1; k < layout.shape.reach(); k++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                int reached = sign > 0 ? point + 1 + k : point - k;
                int wanted = reached;
                while (wanted < first || wanted > last || (imaged && wanted < 0)) {
                    int low = wanted < first ? 2 * first - 1 : 0;
                    wanted = (wanted > last ? 2 * last + 1 : low) - wanted;
                }
                int read = imaged ? Math.abs(reached) : reached;
                if (wanted != read && Math.min(read, wanted) >= 0 && Math.max(read, wanted) < count) {
                    couple(down, line, point, wanted, sign * layout.shape.weight(k));
                    couple(down, line, point, read, -sign * layout.shape.weight(k));
                }
            }
        }
    }

    /** Adds a weight to the strain's difference, and its negative transpose to the force's. */
    private void couple(boolean down, int line, int stress, int velocity, double weight) {
        if (down) {
            add(Equations.SXZ, line, stress, layout.at(line, Equations.VX) + velocity, weight);
            add(Equations.VX, line, velocity, layout.at(line, Equations.SXZ) + stress, -weight / layout.area(velocity, 0));
        } else {
            add(Equations.SXZ, stress, line, layout.at(velocity, Equations.VZ) + line, weight);
            add(Equations.VZ, velocity, line, layout.at(stress, Equations.SXZ) + line, -weight);
        }
    }

    private void add(int field, int column, int row, int source, double weight) {
        // The diagonal entries of A for vx, vz and σxz have those fields' own numbers.
        double effect = weight * material.get(layout.material(column, field) + row);
        found.get(2 * column + Equations.parity(field))
                .add(new Link(layout.rate(field) + row, layout.at(column, field) + row, source, weight, effect));
    }

    void correct(Block wavefield, int half, int column, @Nullable Block rates) {
        for (Link link : links[2 * column + (half & 1)]) {
            double value = wavefield.get(link.source);
            wavefield.set(link.target, wavefield.get(link.target) + link.effect * value);
            if (rates != null) {
                rates.set(link.rate, rates.get(link.rate) + link.weight * value);
            }
        }
    }
}
