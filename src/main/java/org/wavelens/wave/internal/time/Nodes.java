package org.wavelens.wave.internal.time;

import java.util.Arrays;
import org.wavelens.model.Model;
import org.wavelens.model.Physics;

/** A model's coefficients on the padded nodes. Outside the user's grid they continue the edge of the pinned model. */
final class Nodes {
    /** {@code [coefficient][column * rows + row]}. */
    final double[][] values;

    private final Layout layout;

    Nodes(Layout layout, Equations equations, Model model, Model pinned) {
        this.layout = layout;
        this.values = new double[equations.coefficients().size()][layout.columns * layout.rows];
        int nx = layout.grid.nx();
        int nz = layout.grid.nz();
        for (int k = 0; k < values.length; k++) {
            double[] inside = model.field(equations.coefficients().get(k)).toDoubleArray();
            double[] edge = pinned.field(equations.coefficients().get(k)).toDoubleArray();
            for (int column = 0; column < layout.columns; column++) {
                int ix = Math.max(0, Math.min(nx - 1, column - layout.left));
                int first = column * layout.rows;
                System.arraycopy(
                        ix == column - layout.left ? inside : edge, ix * nz, values[k], first + layout.top, nz);
                Arrays.fill(values[k], first, first + layout.top, edge[ix * nz]);
                Arrays.fill(values[k], first + layout.top + nz, first + layout.rows, edge[ix * nz + nz - 1]);
            }
        }
        if (equations.physics() == Physics.VTI) {
            turnElliptic(values[1], values[2], values[3]);
        }
    }

    /** The index of a node. Beyond the padded grid its last nodes repeat; above a free surface lies their image. */
    int at(int column, int row) {
        int mirrored = layout.freeSurface ? Math.abs(row) : row;
        return Math.max(0, Math.min(layout.columns - 1, column)) * layout.rows
                + Math.max(0, Math.min(layout.rows - 1, mirrored));
    }

    /** The shear artefact of pseudo-acoustic waves grows in a PML, and it does not exist where ε = δ. */
    private void turnElliptic(double[] c11, double[] c13, double[] c33) {
        for (int column = 0; column < layout.columns; column++) {
            for (int row = 0; row < layout.rows; row++) {
                int outside = Math.max(
                        Math.max(layout.left - column, column - (layout.left + layout.grid.nx() - 1)),
                        Math.max(layout.top - row, row - (layout.top + layout.grid.nz() - 1)));
                if (outside > 0) {
                    double t = Math.min(1, (double) outside / layout.buffer);
                    int node = at(column, row);
                    c13[node] += t * t * (3 - 2 * t) * (Math.sqrt(c11[node] * c33[node]) - c13[node]);
                }
            }
        }
    }
}
