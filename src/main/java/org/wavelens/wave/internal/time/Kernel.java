package org.wavelens.wave.internal.time;

import org.jspecify.annotations.Nullable;

/**
 * w += A D w on one column, with the PML. If asked, the rates D w are also written out, as {@link Layout#rate}. A kernel
 * that was made with a change δA also adds δA r, for the given incident rates r.
 */
interface Kernel {
    void velocities(Block wavefield, int column, @Nullable Block rates, @Nullable Block incident);

    void stresses(Block wavefield, int column, @Nullable Block rates, @Nullable Block incident);
}
