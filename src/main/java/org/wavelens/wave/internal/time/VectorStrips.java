package org.wavelens.wave.internal.time;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;
import org.wavelens.model.Physics;

/**
 * The equations of {@link ReferenceKernel} in fused loops that walk one vector of rows along x. The four values of a
 * difference along x slide through registers, so each is loaded once.
 *
 * <p>This class is a template: {@link StripCopies} loads a plain and a scattering copy for each {@link Shape}, so that the compiler sees
 * the physics, the order and every offset as constants, and no physics spoils another's profile. The differences are
 * written out because a helper that returns a vector allocates it whenever the compiler declines to inline it.
 */
final class VectorStrips extends Strips {
    private static final StripCopies.Variant VARIANT = StripCopies.variant(MethodHandles.lookup());
    private static final Shape SHAPE = VARIANT.shape();
    private static final boolean SCATTERS = VARIANT.scatters();
    private static final VectorSpecies<Float> S = FloatBlock.S;
    private static final int LEAD = FloatBlock.LEAD;
    private static final boolean ELASTIC = SHAPE.physics() == Physics.ELASTIC;
    private static final boolean ACOUSTIC = SHAPE.physics() == Physics.ACOUSTIC;
    private static final boolean EIGHTH = SHAPE.reach() == 4;
    private static final float W1 = (float) SHAPE.weight(1);
    private static final float W2 = (float) SHAPE.weight(2);
    private static final float W3 = (float) SHAPE.weight(3);
    private static final int ROWS = SHAPE.rows();
    private static final int TOP = SHAPE.top();
    private static final int BOTTOM = SHAPE.bottom();
    private static final int PML_ROWS = SHAPE.absorbingRows();

    // Offsets in a wavefield, and in its rates. X leads to the next column.
    private static final int X = SHAPE.column();
    private static final int VX = Equations.VX * SHAPE.stride();
    private static final int VZ = Equations.VZ * SHAPE.stride();
    private static final int SXX = Equations.SXX * SHAPE.stride();
    private static final int SZZ = SHAPE.szz() * SHAPE.stride();
    private static final int SXZ = Equations.SXZ * SHAPE.stride();
    private static final int MEMORIES = SHAPE.memories();
    private static final int PML_COLUMN = Shape.MEMORIES * ROWS;
    private static final int RATES = SHAPE.memories();

    // Offsets in the material.
    private static final int ENTRIES = SHAPE.entries() * ROWS;
    private static final int BX = Equations.BX * ROWS;
    private static final int BZ = Equations.BZ * ROWS;
    private static final int C11 = Equations.AXX * ROWS;
    private static final int C13 = Equations.AXZ * ROWS;
    private static final int C33 = (ELASTIC ? Equations.AXX : Equations.LAST) * ROWS;
    private static final int C55 = Equations.LAST * ROWS;

    /**
     * Adding and subtracting this rounds the faint values ahead of a wavefront to zero before they turn subnormal. Doing it
     * to the pressure alone, or else to the velocities, is enough.
     */
    private static final float FLUSH = (float) (Wavefield.AMPLITUDE * 1e-12);

    /** A mask that changes no index, but proves to the compiler that constant offsets can go into the addresses. */
    private static final int IN_RANGE = Block.MAX_LENGTH * 2 - 1;

    VectorStrips(Scheme scheme, Block change) {
        super(scheme, change);
    }

    // spotless:off
    @Override
    void velocities(float[] w, int from, int to, int row, float @Nullable [] r, float[] incident, int rateRow) {
        int first = LEAD + layout.at(from, 0) + row;
        int memoriesX = layout.memoriesX(from);
        float[] m = material;
        float[] dm = change;
        float[] alongX = profileX;
        float[] alongZ = profileZ;
        FloatVector w1 = broadcast(S, W1);
        FloatVector w2 = broadcast(S, W2);
        FloatVector w3 = broadcast(S, W3);
        boolean absorbsX = memoriesX >= 0;
        boolean absorbsZ = row < TOP || row >= BOTTOM;
        int memoriesZ = MEMORIES - (row < TOP ? 0 : BOTTOM - TOP);
        FloatVector sxx0 = fromArray(S, w, first + SXX - X);
        FloatVector sxx1 = fromArray(S, w, first + SXX);
        FloatVector sxx2 = fromArray(S, w, first + SXX + X);
        FloatVector sxz0 = ELASTIC ? fromArray(S, w, first + SXZ - 2 * X) : w1;
        FloatVector sxz1 = ELASTIC ? fromArray(S, w, first + SXZ - X) : w1;
        FloatVector sxz2 = ELASTIC ? fromArray(S, w, first + SXZ) : w1;
        for (int column = from, next = first; column != to; column++, next += X) {
            int i = next & IN_RANGE;
            int k = (column * ENTRIES + LEAD + row) & IN_RANGE;
            int q = ((column & Layout.CHUNK - 1) * RATES + LEAD + rateRow) & IN_RANGE;
            int px = (memoriesX + (column - from) * PML_COLUMN + LEAD + row) & IN_RANGE;
            int pz = (i + memoriesZ) & IN_RANGE;

            // ∂σxx/∂x and ∂σzz/∂z
            FloatVector sxx3 = fromArray(S, w, i + SXX + 2 * X);
            FloatVector fx = sxx3.sub(sxx0).fma(w1, sxx2.sub(sxx1));
            FloatVector fz = fromArray(S, w, i + SZZ + 1).sub(ACOUSTIC ? sxx1 : fromArray(S, w, i + SZZ));
            fz = fromArray(S, w, i + SZZ + 2).sub(fromArray(S, w, i + SZZ - 1)).fma(w1, fz);
            sxx0 = sxx1;
            sxx1 = sxx2;
            sxx2 = sxx3;
            if (EIGHTH) {
                fx = fromArray(S, w, i + SXX + 3 * X).sub(fromArray(S, w, i + SXX - 2 * X)).fma(w2, fx);
                fx = fromArray(S, w, i + SXX + 4 * X).sub(fromArray(S, w, i + SXX - 3 * X)).fma(w3, fx);
                fz = fromArray(S, w, i + SZZ + 3).sub(fromArray(S, w, i + SZZ - 2)).fma(w2, fz);
                fz = fromArray(S, w, i + SZZ + 4).sub(fromArray(S, w, i + SZZ - 3)).fma(w3, fz);
            }
            if (absorbsX) {
                FloatVector psi = fromArray(S, w, px).mul(alongX[4 * column + B_HALF]).add(fx.mul(alongX[4 * column + A_HALF]));
                psi.intoArray(w, px);
                fx = fx.add(psi);
            }
            if (absorbsZ) {
                FloatVector psi = fromArray(S, w, pz).mul(fromArray(S, alongZ, LEAD + row + B_HALF * ROWS));
                psi = fz.fma(fromArray(S, alongZ, LEAD + row + A_HALF * ROWS), psi);
                psi.intoArray(w, pz);
                fz = fz.add(psi);
            }

            if (ELASTIC) {
                // ∂σxz/∂x and ∂σxz/∂z
                FloatVector sxz3 = fromArray(S, w, i + SXZ + X);
                FloatVector dx = sxz3.sub(sxz0).fma(w1, sxz2.sub(sxz1));
                FloatVector dz = sxz2.sub(fromArray(S, w, i + SXZ - 1));
                dz = fromArray(S, w, i + SXZ + 1).sub(fromArray(S, w, i + SXZ - 2)).fma(w1, dz);
                sxz0 = sxz1;
                sxz1 = sxz2;
                sxz2 = sxz3;
                if (EIGHTH) {
                    dx = fromArray(S, w, i + SXZ + 2 * X).sub(fromArray(S, w, i + SXZ - 3 * X)).fma(w2, dx);
                    dx = fromArray(S, w, i + SXZ + 3 * X).sub(fromArray(S, w, i + SXZ - 4 * X)).fma(w3, dx);
                    dz = fromArray(S, w, i + SXZ + 2).sub(fromArray(S, w, i + SXZ - 3)).fma(w2, dz);
                    dz = fromArray(S, w, i + SXZ + 3).sub(fromArray(S, w, i + SXZ - 4)).fma(w3, dz);
                }
                if (absorbsX) {
                    FloatVector psi = fromArray(S, w, px + ROWS).mul(alongX[4 * column + B_NODE]).add(dx.mul(alongX[4 * column + A_NODE]));
                    psi.intoArray(w, px + ROWS);
                    dx = dx.add(psi);
                }
                if (absorbsZ) {
                    FloatVector psi = fromArray(S, w, pz + PML_ROWS).mul(fromArray(S, alongZ, LEAD + row + B_NODE * ROWS));
                    psi = dz.fma(fromArray(S, alongZ, LEAD + row + A_NODE * ROWS), psi);
                    psi.intoArray(w, pz + PML_ROWS);
                    dz = dz.add(psi);
                }
                fx = fx.add(dz);
                fz = fz.add(dx);
            }

            FloatVector vx = fx.fma(fromArray(S, m, k + BX), fromArray(S, w, i + VX));
            FloatVector vz = fz.fma(fromArray(S, m, k + BZ), fromArray(S, w, i + VZ));
            if (SCATTERS) {
                vx = fromArray(S, incident, q + VX).fma(fromArray(S, dm, k + BX), vx);
                vz = fromArray(S, incident, q + VZ).fma(fromArray(S, dm, k + BZ), vz);
            }
            (ACOUSTIC ? vx : vx.add(FLUSH).sub(FLUSH)).intoArray(w, i + VX);
            (ACOUSTIC ? vz : vz.add(FLUSH).sub(FLUSH)).intoArray(w, i + VZ);
            if (r != null) {
                fx.intoArray(r, q + VX);
                fz.intoArray(r, q + VZ);
            }
        }
    }

    @Override
    void stresses(float[] w, int from, int to, int row, float @Nullable [] r, float[] incident, int rateRow) {
        int first = LEAD + layout.at(from, 0) + row;
        int memoriesX = layout.memoriesX(from);
        float[] m = material;
        float[] dm = change;
        float[] alongX = profileX;
        float[] alongZ = profileZ;
        FloatVector w1 = broadcast(S, W1);
        FloatVector w2 = broadcast(S, W2);
        FloatVector w3 = broadcast(S, W3);
        boolean absorbsX = memoriesX >= 0;
        boolean absorbsZ = row < TOP || row >= BOTTOM;
        int memoriesZ = MEMORIES - (row < TOP ? 0 : BOTTOM - TOP);
        FloatVector vx0 = fromArray(S, w, first + VX - 2 * X);
        FloatVector vx1 = fromArray(S, w, first + VX - X);
        FloatVector vx2 = fromArray(S, w, first + VX);
        FloatVector vz0 = ELASTIC ? fromArray(S, w, first + VZ - X) : w1;
        FloatVector vz1 = ELASTIC ? fromArray(S, w, first + VZ) : w1;
        FloatVector vz2 = ELASTIC ? fromArray(S, w, first + VZ + X) : w1;
        for (int column = from, next = first; column != to; column++, next += X) {
            int i = next & IN_RANGE;
            int k = (column * ENTRIES + LEAD + row) & IN_RANGE;
            int q = ((column & Layout.CHUNK - 1) * RATES + LEAD + rateRow) & IN_RANGE;
            int px = (memoriesX + (column - from) * PML_COLUMN + LEAD + row) & IN_RANGE;
            int pz = (i + memoriesZ) & IN_RANGE;

            // ∂vx/∂x and ∂vz/∂z
            FloatVector vx3 = fromArray(S, w, i + VX + X);
            FloatVector exx = vx3.sub(vx0).fma(w1, vx2.sub(vx1));
            FloatVector ezz = (ELASTIC ? vz1 : fromArray(S, w, i + VZ)).sub(fromArray(S, w, i + VZ - 1));
            ezz = fromArray(S, w, i + VZ + 1).sub(fromArray(S, w, i + VZ - 2)).fma(w1, ezz);
            vx0 = vx1;
            vx1 = vx2;
            vx2 = vx3;
            if (EIGHTH) {
                exx = fromArray(S, w, i + VX + 2 * X).sub(fromArray(S, w, i + VX - 3 * X)).fma(w2, exx);
                exx = fromArray(S, w, i + VX + 3 * X).sub(fromArray(S, w, i + VX - 4 * X)).fma(w3, exx);
                ezz = fromArray(S, w, i + VZ + 2).sub(fromArray(S, w, i + VZ - 3)).fma(w2, ezz);
                ezz = fromArray(S, w, i + VZ + 3).sub(fromArray(S, w, i + VZ - 4)).fma(w3, ezz);
            }
            if (absorbsX) {
                FloatVector psi = fromArray(S, w, px + 2 * ROWS).mul(alongX[4 * column + B_NODE]).add(exx.mul(alongX[4 * column + A_NODE]));
                psi.intoArray(w, px + 2 * ROWS);
                exx = exx.add(psi);
            }
            if (absorbsZ) {
                FloatVector psi = fromArray(S, w, pz + 2 * PML_ROWS).mul(fromArray(S, alongZ, LEAD + row + B_NODE * ROWS));
                psi = ezz.fma(fromArray(S, alongZ, LEAD + row + A_NODE * ROWS), psi);
                psi.intoArray(w, pz + 2 * PML_ROWS);
                ezz = ezz.add(psi);
            }

            exx = ACOUSTIC ? exx.add(ezz) : exx;
            FloatVector sxx = exx.fma(fromArray(S, m, k + C11), fromArray(S, w, i + SXX));
            if (!ACOUSTIC) {
                // Both stresses sum in one order, so that in a fluid they round alike and leave no false shear.
                FloatVector c13 = fromArray(S, m, k + C13);
                sxx = ezz.fma(c13, sxx);
                FloatVector szz = ezz.fma(fromArray(S, m, k + C33), exx.fma(c13, fromArray(S, w, i + SZZ)));
                if (SCATTERS) {
                    FloatVector rxx = fromArray(S, incident, q + SXX);
                    FloatVector rzz = fromArray(S, incident, q + SZZ);
                    FloatVector d13 = fromArray(S, dm, k + C13);
                    sxx = rzz.fma(d13, rxx.fma(fromArray(S, dm, k + C11), sxx));
                    szz = rzz.fma(fromArray(S, dm, k + C33), rxx.fma(d13, szz));
                }
                szz.intoArray(w, i + SZZ);
                if (r != null) {
                    ezz.intoArray(r, q + SZZ);
                }
            } else if (SCATTERS) {
                sxx = fromArray(S, incident, q + SXX).fma(fromArray(S, dm, k + C11), sxx);
            }
            (ACOUSTIC ? sxx.add(FLUSH).sub(FLUSH) : sxx).intoArray(w, i + SXX);
            if (r != null) {
                exx.intoArray(r, q + SXX);
            }

            if (ELASTIC) {
                // ∂vz/∂x and ∂vx/∂z
                FloatVector vz3 = fromArray(S, w, i + VZ + 2 * X);
                FloatVector dx = vz3.sub(vz0).fma(w1, vz2.sub(vz1));
                FloatVector dz = fromArray(S, w, i + VX + 1).sub(vx1);
                dz = fromArray(S, w, i + VX + 2).sub(fromArray(S, w, i + VX - 1)).fma(w1, dz);
                vz0 = vz1;
                vz1 = vz2;
                vz2 = vz3;
                if (EIGHTH) {
                    dx = fromArray(S, w, i + VZ + 3 * X).sub(fromArray(S, w, i + VZ - 2 * X)).fma(w2, dx);
                    dx = fromArray(S, w, i + VZ + 4 * X).sub(fromArray(S, w, i + VZ - 3 * X)).fma(w3, dx);
                    dz = fromArray(S, w, i + VX + 3).sub(fromArray(S, w, i + VX - 2)).fma(w2, dz);
                    dz = fromArray(S, w, i + VX + 4).sub(fromArray(S, w, i + VX - 3)).fma(w3, dz);
                }
                if (absorbsX) {
                    FloatVector psi = fromArray(S, w, px + 3 * ROWS).mul(alongX[4 * column + B_HALF]).add(dx.mul(alongX[4 * column + A_HALF]));
                    psi.intoArray(w, px + 3 * ROWS);
                    dx = dx.add(psi);
                }
                if (absorbsZ) {
                    FloatVector psi = fromArray(S, w, pz + 3 * PML_ROWS).mul(fromArray(S, alongZ, LEAD + row + B_HALF * ROWS));
                    psi = dz.fma(fromArray(S, alongZ, LEAD + row + A_HALF * ROWS), psi);
                    psi.intoArray(w, pz + 3 * PML_ROWS);
                    dz = dz.add(psi);
                }
                FloatVector exz = dx.add(dz);
                FloatVector sxz = exz.fma(fromArray(S, m, k + C55), fromArray(S, w, i + SXZ));
                if (SCATTERS) {
                    sxz = fromArray(S, incident, q + SXZ).fma(fromArray(S, dm, k + C55), sxz);
                }
                sxz.intoArray(w, i + SXZ);
                if (r != null) {
                    exz.intoArray(r, q + SXZ);
                }
            }
        }
    }
    // spotless:on
}
