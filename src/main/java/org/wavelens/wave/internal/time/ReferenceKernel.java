package org.wavelens.wave.internal.time;

import static org.wavelens.wave.internal.time.Equations.AXX;
import static org.wavelens.wave.internal.time.Equations.AXZ;
import static org.wavelens.wave.internal.time.Equations.BX;
import static org.wavelens.wave.internal.time.Equations.BZ;
import static org.wavelens.wave.internal.time.Equations.LAST;
import static org.wavelens.wave.internal.time.Equations.SXX;
import static org.wavelens.wave.internal.time.Equations.SXZ;
import static org.wavelens.wave.internal.time.Equations.SZZ;
import static org.wavelens.wave.internal.time.Equations.VX;
import static org.wavelens.wave.internal.time.Equations.VZ;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wavelens.model.Physics;

/** The wave equations in plain double loops: the version to read, and the one that the vector kernel is tested against. */
final class ReferenceKernel implements Kernel {
    /** A difference lands half a cell after the points that it reads, or half a cell before them, on a node. */
    private static final int AFTER = 1;

    private static final int BEFORE = 0;

    private final Scheme scheme;

    private final Layout layout;
    private final Shape shape;
    private final double[] material;
    private final Absorber pml;
    private final double[] weights;

    ReferenceKernel(Scheme scheme) {
        this.scheme = scheme;
        this.layout = scheme.layout;
        this.shape = layout.shape;
        this.material = ((DoubleBlock) scheme.material).values;
        this.pml = scheme.absorber;
        this.weights = new double[shape.reach()];
        Arrays.setAll(weights, shape::weight);
    }

    @Override
    public Coupled coupled(Scatterer scatterer, Block everywhere) {
        return (incident, scattered, parity, chunk, scratch, kept) -> {
            advance(incident, parity, chunk, scratch.rates());
            advance(scattered, parity, chunk, scratch.scatteredRates());
            scatterer.scatter(scheme, parity, chunk, scratch.rates(), scattered);
        };
    }

    @Override
    public void advance(Block wavefield, int parity, Patch chunk, @Nullable Block rates) {
        for (int column = chunk.from(); column < chunk.to(); column++) {
            Column c = new Column(wavefield, column, rates);
            if (parity == 0) {
                velocities(c);
            } else {
                stresses(c);
            }
        }
    }

    /** ρ ∂vx/∂t = ∂σxx/∂x + ∂σxz/∂z and ρ ∂vz/∂t = ∂σxz/∂x + ∂σzz/∂z. */
    private void velocities(Column c) {
        double[] fx = c.dx(SXX, AFTER, 0);
        double[] fz = c.dz(shape.szz(), AFTER, 0);
        if (shape.physics() == Physics.ELASTIC) {
            add(fx, c.dz(SXZ, BEFORE, 1));
            add(fz, c.dx(SXZ, BEFORE, 1));
        }
        c.drive(VX, BX, c.rate(VX, fx));
        c.drive(VZ, BZ, c.rate(VZ, fz));
    }

    /** ∂σxx/∂t = c11 exx + c13 ezz, ∂σzz/∂t = c13 exx + c33 ezz and ∂σxz/∂t = c55 exz, with e the strain rates. */
    private void stresses(Column c) {
        double[] exx = c.dx(VX, BEFORE, 2);
        double[] ezz = c.dz(VZ, BEFORE, 2);
        if (shape.physics() == Physics.ACOUSTIC) {
            c.drive(SXX, AXX, c.rate(SXX, add(exx, ezz)));
            return;
        }
        c.drive(SXX, AXX, c.rate(SXX, exx));
        c.drive(SXX, AXZ, ezz);
        c.drive(SZZ, AXZ, exx);
        c.drive(SZZ, shape.physics() == Physics.VTI ? LAST : AXX, c.rate(SZZ, ezz));
        if (shape.physics() == Physics.ELASTIC) {
            c.drive(SXZ, LAST, c.rate(SXZ, add(c.dx(VZ, AFTER, 3), c.dz(VX, AFTER, 3))));
        }
    }

    private static double[] add(double[] sum, double[] term) {
        for (int row = 0; row < sum.length; row++) {
            sum[row] += term[row];
        }
        return sum;
    }

    /** One column of a wavefield. Each derivative along an axis has its own numbered PML memory. */
    private final class Column {
        private final double[] w;
        private final int column;
        private final @Nullable Block rates;

        Column(Block wavefield, int column, @Nullable Block rates) {
            this.w = ((DoubleBlock) wavefield).values;
            this.column = column;
            this.rates = rates;
        }

        double[] dx(int field, int side, int memory) {
            double[] d = difference(field, side, shape.column());
            int memories = layout.memoriesX(column);
            for (int row = 0; row < d.length && memories >= 0; row++) {
                int psi = memories + memory * layout.rows + row;
                w[psi] = pml.bx[side][column] * w[psi] + pml.ax[side][column] * d[row];
                d[row] += w[psi];
            }
            return d;
        }

        double[] dz(int field, int side, int memory) {
            double[] d = difference(field, side, 1);
            int first = layout.at(column, 0) + shape.memories() + memory * shape.absorbingRows();
            for (int k = 0; k < shape.absorbingRows(); k++) {
                int row = k < shape.top() ? k : k - shape.top() + shape.bottom();
                w[first + k] = pml.bz[side][row] * w[first + k] + pml.az[side][row] * d[row];
                d[row] += w[first + k];
            }
            return d;
        }

        private double[] difference(int field, int side, int step) {
            double[] d = new double[layout.rows];
            for (int k = 0; k < weights.length; k++) {
                double weight = weights[k];
                int ahead = layout.at(column, field) + (k + side) * step;
                int behind = layout.at(column, field) - (k + 1 - side) * step;
                for (int row = 0; row < d.length; row++) {
                    d[row] += weight * (w[ahead + row] - w[behind + row]);
                }
            }
            return d;
        }

        /** Reports a field's rate to whoever asked. */
        double[] rate(int field, double[] rate) {
            if (rates != null) {
                System.arraycopy(rate, 0, ((DoubleBlock) rates).values, layout.rate(column, field), rate.length);
            }
            return rate;
        }

        /** field += entry · rate. */
        void drive(int field, int entry, double[] rate) {
            int target = layout.at(column, field);
            int factor = layout.material(column, entry);
            for (int row = 0; row < rate.length; row++) {
                w[target + row] += material[factor + row] * rate[row];
            }
        }
    }
}
