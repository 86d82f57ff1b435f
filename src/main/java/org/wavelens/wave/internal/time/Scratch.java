package org.wavelens.wave.internal.time;

/** Three blocks of rates that belong to one thread, for a step to use as it likes. */
record Scratch(Shape shape, Arithmetic arithmetic, Block rates, Block scatteredRates, Block taped) {
    private static final ThreadLocal<Scratch> OWN = new ThreadLocal<>();

    static Scratch ofThisThread(Layout layout, Arithmetic arithmetic) {
        Scratch own = OWN.get();
        if (own == null || own.arithmetic != arithmetic || !own.shape.equals(layout.shape)) {
            int length = layout.ratesLength();
            own = new Scratch(
                    layout.shape,
                    arithmetic,
                    arithmetic.aligned(length),
                    arithmetic.aligned(length),
                    arithmetic.aligned(length));
            OWN.set(own);
        }
        return own;
    }
}
