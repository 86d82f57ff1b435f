package org.wavelens.wave.internal.frequency;

import org.wavelens.wave.internal.frequency.Scheme.Plane;

/**
 * The user's grid with its absorbing layers, and around those a rim where all fields are zero, so that loops need no
 * tests. Nodes are numbered {@code ix * height() + iz}.
 *
 * @param nx the user's nodes, as is nz
 * @param layer the nodes of each absorbing side
 */
record Mesh(int nx, int nz, int layer, boolean freeSurface) {
    static final int RIM = 2;

    /** The column of the user's first node. */
    int left() {
        return RIM + layer;
    }

    /** The row of the user's first node. */
    int top() {
        return freeSurface ? RIM : RIM + layer;
    }

    int width() {
        return nx + 2 * left();
    }

    int height() {
        return top() + nz + layer + RIM;
    }

    int nodes() {
        return width() * height();
    }

    int cells() {
        return nx * nz;
    }

    /** The node at the user's indices. */
    int node(int ix, int iz) {
        return (left() + ix) * height() + top() + iz;
    }

    int offset(int dx, int dz) {
        return dx * height() + dz;
    }

    /** Whether a field may be non-zero at the mesh's indices. Those that lie on a free surface are odd about it. */
    boolean holds(Plane plane, int ix, int iz) {
        return ix >= RIM
                && ix + plane.halfX() < width() - RIM
                && iz >= RIM
                && iz + plane.halfZ() < height() - RIM
                && !isSurface(plane, iz);
    }

    boolean isSurface(Plane plane, int iz) {
        return freeSurface && iz == RIM && plane.halfZ() == 0;
    }
}
