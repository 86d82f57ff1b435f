package org.wavelens.wave.internal.time;

import org.jspecify.annotations.Nullable;

/** w += A D w on a few neighbouring columns, with the PML. */
interface Kernel {
    /**
     * Updates the velocities (parity 0) or the stresses of at most {@link Layout#CHUNK} columns. If asked, the rates D w
     * are also written out. A kernel that was made with a change δA also adds δA r, for the incident rates r.
     */
    void advance(Block wavefield, int parity, int from, int to, @Nullable Block rates, @Nullable Block incident);
}
