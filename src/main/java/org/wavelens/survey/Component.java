package org.wavelens.survey;

/** What a receiver records. */
public enum Component {
    /** Pressure, −(σxx + σzz)/2. */
    PRESSURE("Pa"),
    /** Displacement to the right. */
    UX("m"),
    /** Displacement downward. */
    UZ("m"),
    /** Particle velocity to the right. */
    VX("m/s"),
    /** Particle velocity downward. */
    VZ("m/s");

    private final String unit;

    Component(String unit) {
        this.unit = unit;
    }

    /** The unit of a trace. */
    public String unit() {
        return unit;
    }
}
