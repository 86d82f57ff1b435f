package org.wavelens.wave.internal.time;

import org.wavelens.model.Physics;

/**
 * What one column looks like to a kernel. In a wavefield it holds each field, then four PML memories for z. In the
 * material it holds each entry of A.
 *
 * @param reach half the order of the differences
 * @param rows padded rows, in whole vectors
 * @param top rows above this may lie in the PML
 * @param bottom rows from this one on may lie in the PML
 */
record Shape(Physics physics, int reach, int rows, int top, int bottom) {
    /** PML memories per axis: one for each derivative along it. */
    static final int MEMORIES = 4;

    private static final double[] FOURTH = {9.0 / 8, -1.0 / 24};
    private static final double[] EIGHTH = {1225.0 / 1024, -245.0 / 3072, 49.0 / 5120, -5.0 / 7168};

    int fields() {
        return switch (physics) {
            case ACOUSTIC -> 3;
            case VTI -> 4;
            case ELASTIC -> 5;
        };
    }

    /** The first of the fields that the half steps of a parity update. The next parity's first field ends them. */
    int firstField(int parity) {
        return parity == 0 ? Equations.VX : parity == 1 ? Equations.SXX : fields();
    }

    int entries() {
        return physics == Physics.ACOUSTIC ? 3 : 5;
    }

    /** The field that holds σzz. */
    int szz() {
        return physics == Physics.ACOUSTIC ? Equations.SXX : Equations.SZZ;
    }

    /** From one field to the next. The gap before each holds zeros, or images above a free surface. */
    int stride() {
        return rows + Layout.LANES;
    }

    /** The rows that have a PML memory for z. */
    int absorbingRows() {
        return top + rows - bottom;
    }

    /** Where a column's PML memories start, after its first field. */
    int memories() {
        return fields() * stride();
    }

    /** From one column of a wavefield to the next. */
    int column() {
        return memories() + MEMORIES * absorbingRows() + Layout.LANES;
    }

    /** The first weight of the difference. Kernels leave it to the material and use {@link #weight}. */
    double leadingWeight() {
        return (reach == 2 ? FOURTH : EIGHTH)[0];
    }

    /** The weight of the points k + ½ cells away, relative to the first; zero beyond the reach. */
    double weight(int k) {
        return k < reach ? (reach == 2 ? FOURTH : EIGHTH)[k] / leadingWeight() : 0;
    }
}
