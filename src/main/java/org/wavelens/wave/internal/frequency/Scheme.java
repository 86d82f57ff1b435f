package org.wavelens.wave.internal.frequency;

import java.util.List;
import org.wavelens.model.Formula;
import org.wavelens.survey.Source;

/**
 * A physics on the grid, written as a symmetric bilinear form a(U, V): a sum over nodes of a material, times a difference
 * of U, times a difference of V. Everything else in this package is derived from it.
 *
 * <p>U holds the unknown fields and also the fields of sources, called ports. The wave equation says that a(U, V) = 0 for
 * every V without ports, and receivers read −a(U, V) for a V that has only ports. So sources and receivers are
 * reciprocal, and whatever they owe to the material under them is differentiated with the rest.
 *
 * @param coefficients the variables of the monomials; 1/Q, if present, is the last
 * @param planes the fields: first the unknowns, then the ports of explosions and of forces along x and z
 * @param parity 0 if lines through nodes separate the unknowns, 1 if lines between nodes do
 */
record Scheme(
        List<Formula> coefficients,
        List<Monomial> monomials,
        List<Plane> planes,
        List<Term> terms,
        List<Port> ports,
        int parity) {
    /** The material of terms that do not depend on the model. */
    static final int CONSTANT = -1;

    private static final List<Source> KINDS = List.of(Source.EXPLOSION, Source.FORCE_X, Source.FORCE_Z);

    /** A summand of a material: factor · (ωh)^(2 order) · Π c^power, with the attenuation factor g in place of 1/Q. */
    record Monomial(int material, double factor, int order, int[] powers) {}

    /** Where a field lies: 0 on the nodes, 1 half a cell beyond them. */
    record Plane(int halfX, int halfZ) {
        /** The weight of each node around it in a mean. */
        double share() {
            return 1.0 / ((1 + halfX) * (1 + halfZ));
        }
    }

    /** A factor that follows the complex stretch s of one axis in the absorbing layers, and is 1 elsewhere. */
    enum Stretch {
        FLAT(1, 0, 0),
        WIDTH(0, 1, 0),
        INVERSE(0, 0, 1),
        /**
         * For the twelfth of a mass that is spread along the axis. With it an element of any width has the impedance of an
         * unstretched one, so the layers are matched on the grid and not only in the limit.
         */
        MATCHED(0, 3, -2);

        final double constant;
        final double linear;
        final double inverse;

        Stretch(double constant, double linear, double inverse) {
            this.constant = constant;
            this.linear = linear;
            this.inverse = inverse;
        }
    }

    /** A field at a neighbouring node, with its weight in a difference. */
    record Tap(int plane, int dx, int dz, double weight) {}

    /** A difference of the given order, centred at a place. */
    record Channel(Plane place, int order, List<Tap> taps) {
        Channel(Plane place, int order, Tap... taps) {
            this(place, order, List.of(taps));
        }
    }

    /**
     * factor · material · stretchX · stretchZ · left(U) · right(V), and its mirror image if the channels differ.
     * The material is the mean of the nodes around the channels' place.
     */
    record Term(int material, double factor, Channel left, Channel right, Stretch stretchX, Stretch stretchZ) {
        Term(int material, double factor, Channel both, Stretch stretchX, Stretch stretchZ) {
            this(material, factor, both, both, stretchX, stretchZ);
        }

        Plane place() {
            return left.place();
        }
    }

    /** The filter 1 + a D − b D² on the weights of a point, with D the second difference. */
    record Spread(double a, double b) {
        static final Spread NONE = new Spread(0, 0);
    }

    /** The factor sign · h^spacingPower · ω^omegaPower. */
    record Scale(int sign, int spacingPower, int omegaPower) {
        static final Scale ONE = new Scale(1, 0, 0);

        double at(double spacing, double omega) {
            return sign * Math.pow(spacing, spacingPower) * Math.pow(omega, omegaPower);
        }
    }

    /** How one kind of source enters, and how its reciprocal pressure or displacement is read. */
    record Port(Spread alongX, Spread alongZ, Scale source, Scale receiver) {}

    int unknowns() {
        return planes.size() - ports.size();
    }

    int plane(Source kind) {
        return unknowns() + KINDS.indexOf(kind);
    }

    Port port(Source kind) {
        return ports.get(KINDS.indexOf(kind));
    }

    boolean depends(int material, int coefficient) {
        return monomials.stream().anyMatch(m -> m.material() == material && m.powers()[coefficient] != 0);
    }

    int materials() {
        return monomials.stream().mapToInt(Monomial::material).max().orElseThrow() + 1;
    }
}
