package org.wavelens.wave.internal.time;

import org.jspecify.annotations.Nullable;

/**
 * A half step on a strip: one vector of rows, over columns that lie all inside or all outside the PML. It checks no
 * extent; {@link VectorKernel} does.
 */
abstract class Strips {
    // The PML's coefficients on nodes and half a cell on: side by side for x, and a column apart for z.
    static final int A_NODE = 0;
    static final int A_HALF = 1;
    static final int B_NODE = 2;
    static final int B_HALF = 3;

    final Layout layout;
    final float[] material;
    final float[] change;
    final float[] profileX;
    final float[] profileZ;

    /** The change δA is read only by strips that scatter. */
    Strips(Scheme scheme, Block change) {
        this.layout = scheme.layout;
        this.material = FloatBlock.checked(scheme.material, layout.materialLength());
        this.change = FloatBlock.checked(change, layout.materialLength());
        this.profileX = new float[4 * layout.columns];
        this.profileZ = new float[FloatBlock.LEAD + 4 * layout.rows];
        Absorber pml = scheme.absorber;
        for (int side = 0; side < 2; side++) {
            narrow(pml.ax[side], profileX, A_NODE + side, 4);
            narrow(pml.bx[side], profileX, B_NODE + side, 4);
            narrow(pml.az[side], profileZ, FloatBlock.LEAD + (A_NODE + side) * layout.rows, 1);
            narrow(pml.bz[side], profileZ, FloatBlock.LEAD + (B_NODE + side) * layout.rows, 1);
        }
    }

    private static void narrow(double[] values, float[] target, int at, int step) {
        for (int i = 0; i < values.length; i++) {
            target[at + i * step] = (float) values[i];
        }
    }

    /** Rates are written to r, and read from the incident ones, at the row {@code rateRow}. */
    abstract void velocities(float[] w, int from, int to, int row, float @Nullable [] r, float[] incident, int rateRow);

    abstract void stresses(float[] w, int from, int to, int row, float @Nullable [] r, float[] incident, int rateRow);

    final void advance(
            int parity, float[] w, int from, int to, int row, float @Nullable [] r, float[] incident, int rateRow) {
        if (parity == 0) {
            velocities(w, from, to, row, r, incident, rateRow);
        } else {
            stresses(w, from, to, row, r, incident, rateRow);
        }
    }
}
