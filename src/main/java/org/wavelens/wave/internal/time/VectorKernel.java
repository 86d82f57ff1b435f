package org.wavelens.wave.internal.time;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;
import org.wavelens.model.Physics;

/**
 * {@link ReferenceKernel} on float vectors, with each column in one fused loop.
 *
 * <p>This class is a template: {@link VectorKernels} loads one copy for each {@link Shape}, so that the compiler sees
 * the physics, the order and every offset as constants, and no physics spoils another's profile. The differences are
 * written out because a helper that returns a vector allocates it whenever the compiler declines to inline it.
 */
final class VectorKernel implements Kernel {
    private static final VectorKernels.Variant VARIANT = VectorKernels.variant(MethodHandles.lookup());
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

    // Offsets in the material.
    private static final int BX = Equations.BX * ROWS;
    private static final int BZ = Equations.BZ * ROWS;
    private static final int C11 = Equations.AXX * ROWS;
    private static final int C13 = Equations.AXZ * ROWS;
    private static final int C33 = (ELASTIC ? Equations.AXX : Equations.LAST) * ROWS;
    private static final int C55 = Equations.LAST * ROWS;

    // The PML's coefficients on nodes and half a cell on.
    private static final int NODE = 0;
    private static final int HALF = 1;
    private static final int A_NODE = LEAD;
    private static final int A_HALF = LEAD + ROWS;
    private static final int B_NODE = LEAD + 2 * ROWS;
    private static final int B_HALF = LEAD + 3 * ROWS;

    /** Adding and subtracting this rounds the faint values ahead of a wavefront to zero before they turn subnormal. */
    private static final float FLUSH = (float) (Wavefield.AMPLITUDE * 1e-12);

    /** A mask that changes no index, but proves to the compiler that constant offsets can go into the addresses. */
    private static final int IN_RANGE = Block.MAX_LENGTH * 2 - 1;

    private final Layout layout;
    private final long wavefieldLength;
    private final float[] material;
    private final float[] change;
    private final float[][] ax;
    private final float[][] bx;
    private final float[] profileZ = new float[LEAD + 4 * ROWS];

    /** The change is read only if this copy scatters. */
    VectorKernel(Scheme scheme, Block change) {
        this.layout = scheme.layout;
        this.wavefieldLength = layout.wavefieldLength();
        this.material = checked(scheme.material, layout.materialLength());
        this.change = checked(change, layout.materialLength());
        Absorber pml = scheme.absorber;
        this.ax = new float[2][layout.columns];
        this.bx = new float[2][layout.columns];
        for (int side = NODE; side <= HALF; side++) {
            narrow(pml.ax[side], ax[side], 0);
            narrow(pml.bx[side], bx[side], 0);
            narrow(pml.az[side], profileZ, A_NODE + side * ROWS);
            narrow(pml.bz[side], profileZ, B_NODE + side * ROWS);
        }
    }

    private static void narrow(double[] values, float[] target, int at) {
        for (int i = 0; i < values.length; i++) {
            target[at + i] = (float) values[i];
        }
    }

    /** Every extent is checked before the loops, since the Vector API's own checks may be off. */
    private static float[] checked(@Nullable Block block, long length) {
        float[] values = ((FloatBlock) Objects.requireNonNull(block)).values;
        Objects.checkFromIndexSize(LEAD, length, values.length);
        return values;
    }

    @Override
    public void velocities(Block wavefield, int column, @Nullable Block rates, @Nullable Block incident) {
        float[] w = checked(wavefield, wavefieldLength);
        float[] r = rates == null ? null : checked(rates, MEMORIES);
        velocities(w, Objects.checkIndex(column, layout.columns), r, SCATTERS ? checked(incident, MEMORIES) : w);
    }

    @Override
    public void stresses(Block wavefield, int column, @Nullable Block rates, @Nullable Block incident) {
        float[] w = checked(wavefield, wavefieldLength);
        float[] r = rates == null ? null : checked(rates, MEMORIES);
        stresses(w, Objects.checkIndex(column, layout.columns), r, SCATTERS ? checked(incident, MEMORIES) : w);
    }

    // spotless:off
    private void velocities(float[] w, int column, float @Nullable [] r, float[] incident) {
        int first = LEAD + layout.at(column, 0);
        int firstEntry = LEAD + layout.material(column, 0);
        int memoriesX = layout.memoriesX(column);
        float[] m = material;
        float[] dm = change;
        float[] profile = profileZ;
        FloatVector w1 = broadcast(S, W1);
        FloatVector w2 = broadcast(S, W2);
        FloatVector w3 = broadcast(S, W3);
        boolean absorbsX = memoriesX >= 0;
        for (int row = 0; row < ROWS; row += S.length()) {
            int i = (first + row) & IN_RANGE;
            int k = (firstEntry + row) & IN_RANGE;
            int px = (memoriesX + LEAD + row) & IN_RANGE;
            int pz = i + MEMORIES - (row < TOP ? 0 : BOTTOM - TOP);
            boolean absorbsZ = row < TOP || row >= BOTTOM;

            // ∂σxx/∂x and ∂σzz/∂z
            FloatVector fx = fromArray(S, w, i + SXX + X).sub(fromArray(S, w, i + SXX));
            fx = fromArray(S, w, i + SXX + 2 * X).sub(fromArray(S, w, i + SXX - X)).fma(w1, fx);
            FloatVector fz = fromArray(S, w, i + SZZ + 1).sub(fromArray(S, w, i + SZZ));
            fz = fromArray(S, w, i + SZZ + 2).sub(fromArray(S, w, i + SZZ - 1)).fma(w1, fz);
            if (EIGHTH) {
                fx = fromArray(S, w, i + SXX + 3 * X).sub(fromArray(S, w, i + SXX - 2 * X)).fma(w2, fx);
                fx = fromArray(S, w, i + SXX + 4 * X).sub(fromArray(S, w, i + SXX - 3 * X)).fma(w3, fx);
                fz = fromArray(S, w, i + SZZ + 3).sub(fromArray(S, w, i + SZZ - 2)).fma(w2, fz);
                fz = fromArray(S, w, i + SZZ + 4).sub(fromArray(S, w, i + SZZ - 3)).fma(w3, fz);
            }
            if (absorbsX) {
                FloatVector psi = fromArray(S, w, px).mul(bx[HALF][column]).add(fx.mul(ax[HALF][column]));
                psi.intoArray(w, px);
                fx = fx.add(psi);
            }
            if (absorbsZ) {
                FloatVector psi = fromArray(S, w, pz).mul(fromArray(S, profile, row + B_HALF));
                psi = fz.fma(fromArray(S, profile, row + A_HALF), psi);
                psi.intoArray(w, pz);
                fz = fz.add(psi);
            }

            if (ELASTIC) {
                // ∂σxz/∂x and ∂σxz/∂z
                FloatVector dx = fromArray(S, w, i + SXZ).sub(fromArray(S, w, i + SXZ - X));
                dx = fromArray(S, w, i + SXZ + X).sub(fromArray(S, w, i + SXZ - 2 * X)).fma(w1, dx);
                FloatVector dz = fromArray(S, w, i + SXZ).sub(fromArray(S, w, i + SXZ - 1));
                dz = fromArray(S, w, i + SXZ + 1).sub(fromArray(S, w, i + SXZ - 2)).fma(w1, dz);
                if (EIGHTH) {
                    dx = fromArray(S, w, i + SXZ + 2 * X).sub(fromArray(S, w, i + SXZ - 3 * X)).fma(w2, dx);
                    dx = fromArray(S, w, i + SXZ + 3 * X).sub(fromArray(S, w, i + SXZ - 4 * X)).fma(w3, dx);
                    dz = fromArray(S, w, i + SXZ + 2).sub(fromArray(S, w, i + SXZ - 3)).fma(w2, dz);
                    dz = fromArray(S, w, i + SXZ + 3).sub(fromArray(S, w, i + SXZ - 4)).fma(w3, dz);
                }
                if (absorbsX) {
                    FloatVector psi = fromArray(S, w, px + ROWS).mul(bx[NODE][column]).add(dx.mul(ax[NODE][column]));
                    psi.intoArray(w, px + ROWS);
                    dx = dx.add(psi);
                }
                if (absorbsZ) {
                    FloatVector psi = fromArray(S, w, pz + PML_ROWS).mul(fromArray(S, profile, row + B_NODE));
                    psi = dz.fma(fromArray(S, profile, row + A_NODE), psi);
                    psi.intoArray(w, pz + PML_ROWS);
                    dz = dz.add(psi);
                }
                fx = fx.add(dz);
                fz = fz.add(dx);
            }

            FloatVector vx = fx.fma(fromArray(S, m, k + BX), fromArray(S, w, i + VX));
            FloatVector vz = fz.fma(fromArray(S, m, k + BZ), fromArray(S, w, i + VZ));
            if (SCATTERS) {
                vx = fromArray(S, incident, LEAD + row + VX).fma(fromArray(S, dm, k + BX), vx);
                vz = fromArray(S, incident, LEAD + row + VZ).fma(fromArray(S, dm, k + BZ), vz);
            }
            vx.add(FLUSH).sub(FLUSH).intoArray(w, i + VX);
            vz.add(FLUSH).sub(FLUSH).intoArray(w, i + VZ);
            if (r != null) {
                fx.intoArray(r, LEAD + row + VX);
                fz.intoArray(r, LEAD + row + VZ);
            }
        }
    }

    private void stresses(float[] w, int column, float @Nullable [] r, float[] incident) {
        int first = LEAD + layout.at(column, 0);
        int firstEntry = LEAD + layout.material(column, 0);
        int memoriesX = layout.memoriesX(column);
        float[] m = material;
        float[] dm = change;
        float[] profile = profileZ;
        FloatVector w1 = broadcast(S, W1);
        FloatVector w2 = broadcast(S, W2);
        FloatVector w3 = broadcast(S, W3);
        boolean absorbsX = memoriesX >= 0;
        for (int row = 0; row < ROWS; row += S.length()) {
            int i = (first + row) & IN_RANGE;
            int k = (firstEntry + row) & IN_RANGE;
            int px = (memoriesX + LEAD + row) & IN_RANGE;
            int pz = i + MEMORIES - (row < TOP ? 0 : BOTTOM - TOP);
            boolean absorbsZ = row < TOP || row >= BOTTOM;

            // ∂vx/∂x and ∂vz/∂z
            FloatVector exx = fromArray(S, w, i + VX).sub(fromArray(S, w, i + VX - X));
            exx = fromArray(S, w, i + VX + X).sub(fromArray(S, w, i + VX - 2 * X)).fma(w1, exx);
            FloatVector ezz = fromArray(S, w, i + VZ).sub(fromArray(S, w, i + VZ - 1));
            ezz = fromArray(S, w, i + VZ + 1).sub(fromArray(S, w, i + VZ - 2)).fma(w1, ezz);
            if (EIGHTH) {
                exx = fromArray(S, w, i + VX + 2 * X).sub(fromArray(S, w, i + VX - 3 * X)).fma(w2, exx);
                exx = fromArray(S, w, i + VX + 3 * X).sub(fromArray(S, w, i + VX - 4 * X)).fma(w3, exx);
                ezz = fromArray(S, w, i + VZ + 2).sub(fromArray(S, w, i + VZ - 3)).fma(w2, ezz);
                ezz = fromArray(S, w, i + VZ + 3).sub(fromArray(S, w, i + VZ - 4)).fma(w3, ezz);
            }
            if (absorbsX) {
                FloatVector psi = fromArray(S, w, px + 2 * ROWS).mul(bx[NODE][column]).add(exx.mul(ax[NODE][column]));
                psi.intoArray(w, px + 2 * ROWS);
                exx = exx.add(psi);
            }
            if (absorbsZ) {
                FloatVector psi = fromArray(S, w, pz + 2 * PML_ROWS).mul(fromArray(S, profile, row + B_NODE));
                psi = ezz.fma(fromArray(S, profile, row + A_NODE), psi);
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
                    FloatVector rxx = fromArray(S, incident, LEAD + row + SXX);
                    FloatVector rzz = fromArray(S, incident, LEAD + row + SZZ);
                    FloatVector d13 = fromArray(S, dm, k + C13);
                    sxx = rzz.fma(d13, rxx.fma(fromArray(S, dm, k + C11), sxx));
                    szz = rzz.fma(fromArray(S, dm, k + C33), rxx.fma(d13, szz));
                }
                szz.intoArray(w, i + SZZ);
                if (r != null) {
                    ezz.intoArray(r, LEAD + row + SZZ);
                }
            } else if (SCATTERS) {
                sxx = fromArray(S, incident, LEAD + row + SXX).fma(fromArray(S, dm, k + C11), sxx);
            }
            sxx.intoArray(w, i + SXX);
            if (r != null) {
                exx.intoArray(r, LEAD + row + SXX);
            }

            if (ELASTIC) {
                // ∂vz/∂x and ∂vx/∂z
                FloatVector dx = fromArray(S, w, i + VZ + X).sub(fromArray(S, w, i + VZ));
                dx = fromArray(S, w, i + VZ + 2 * X).sub(fromArray(S, w, i + VZ - X)).fma(w1, dx);
                FloatVector dz = fromArray(S, w, i + VX + 1).sub(fromArray(S, w, i + VX));
                dz = fromArray(S, w, i + VX + 2).sub(fromArray(S, w, i + VX - 1)).fma(w1, dz);
                if (EIGHTH) {
                    dx = fromArray(S, w, i + VZ + 3 * X).sub(fromArray(S, w, i + VZ - 2 * X)).fma(w2, dx);
                    dx = fromArray(S, w, i + VZ + 4 * X).sub(fromArray(S, w, i + VZ - 3 * X)).fma(w3, dx);
                    dz = fromArray(S, w, i + VX + 3).sub(fromArray(S, w, i + VX - 2)).fma(w2, dz);
                    dz = fromArray(S, w, i + VX + 4).sub(fromArray(S, w, i + VX - 3)).fma(w3, dz);
                }
                if (absorbsX) {
                    FloatVector psi = fromArray(S, w, px + 3 * ROWS).mul(bx[HALF][column]).add(dx.mul(ax[HALF][column]));
                    psi.intoArray(w, px + 3 * ROWS);
                    dx = dx.add(psi);
                }
                if (absorbsZ) {
                    FloatVector psi = fromArray(S, w, pz + 3 * PML_ROWS).mul(fromArray(S, profile, row + B_HALF));
                    psi = dz.fma(fromArray(S, profile, row + A_HALF), psi);
                    psi.intoArray(w, pz + 3 * PML_ROWS);
                    dz = dz.add(psi);
                }
                FloatVector exz = dx.add(dz);
                FloatVector sxz = exz.fma(fromArray(S, m, k + C55), fromArray(S, w, i + SXZ));
                if (SCATTERS) {
                    sxz = fromArray(S, incident, LEAD + row + SXZ).fma(fromArray(S, dm, k + C55), sxz);
                }
                sxz.intoArray(w, i + SXZ);
                if (r != null) {
                    exz.intoArray(r, LEAD + row + SXZ);
                }
            }
        }
    }
    // spotless:on
}
