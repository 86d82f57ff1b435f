package org.wavelens.inverse.internal;

import org.wavelens.optim.internal.Vectors;

/**
 * ½ W₂² between the energies p² and d², each scaled to unit mass and constant over a sample. Squaring makes it convex in
 * a time shift of any size; adding a constant to signed traces would leave the side minima of least squares.
 */
public record Transport() implements TimeMeasure {
    /** The share of a trace's energy that is spread evenly, so that no gap between arrivals makes a kink. */
    private static final double BACKGROUND = 0.01;

    @Override
    public Local at(double[] predicted, Trace observed) {
        double presence = observed.presence();
        return presence < ABSENT ? new Silent(predicted.length) : new Plan(predicted, observed, presence);
    }

    /** Adds the background to densities. This operator is its own transpose. */
    private static double[] withBackground(double[] values, double floor) {
        double level = (BACKGROUND * Vectors.sum(values) + floor) / values.length;
        double[] result = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            result[i] = values[i] + level;
        }
        return result;
    }

    private static double[] product(double[] a, double[] b) {
        double[] result = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = a[i] * b[i];
        }
        return result;
    }

    /** The monotone map T, as pieces that each carry mass from one predicted sample to one observed sample. */
    private static final class Plan implements Local {
        private final int samples;
        private final double weight;
        private final double[] predicted;
        private final double total;
        private final double[] mass;
        private final double[] wanted;
        private final int[] source;
        private final int[] target;
        /** Where each piece starts, in samples, before and after it is moved; one more entry ends the last piece. */
        private final double[] from;

        private final double[] to;
        private final int pieces;

        Plan(double[] predicted, Trace observed, double presence) {
            this.predicted = predicted;
            samples = predicted.length;
            weight = presence * observed.dt() * observed.dt();
            double[] density = withBackground(product(predicted, predicted), observed.floor());
            total = Vectors.sum(density);
            mass = Vectors.times(1 / total, density);
            double[] theirs = withBackground(product(observed.values(), observed.values()), observed.floor());
            wanted = Vectors.times(1 / Vectors.sum(theirs), theirs);
            source = new int[2 * samples];
            target = new int[2 * samples];
            from = new double[2 * samples + 1];
            to = new double[2 * samples + 1];
            pieces = match();
        }

        private int match() {
            int i = 0;
            int j = 0;
            double left = mass[0];
            double room = wanted[0];
            int count = 0;
            while (i < samples && j < samples) {
                double moved = Math.min(left, room);
                source[count] = i;
                target[count] = j;
                left -= moved;
                room -= moved;
                count++;
                from[count] = i + 1 - left / mass[i];
                to[count] = j + 1 - room / wanted[j];
                if (left == 0 && ++i < samples) {
                    left = mass[i];
                }
                if (room == 0 && ++j < samples) {
                    room = wanted[j];
                }
            }
            return count;
        }

        @Override
        public double value() {
            double sum = 0;
            for (int k = 0; k < pieces; k++) {
                double a = from[k] - to[k];
                double b = from[k + 1] - to[k + 1];
                sum += mass[source[k]] * (from[k + 1] - from[k]) * (a * a + a * b + b * b);
            }
            return weight * sum / 6;
        }

        /** A function that is linear on each piece. */
        private interface Slope {
            double at(int piece, int end);
        }

        /** The mean over each sample of the integral of a slope, less its mean under the predicted mass. */
        private double[] potential(Slope slope) {
            double[] means = new double[samples];
            double level = 0;
            for (int k = 0; k < pieces; k++) {
                double length = from[k + 1] - from[k];
                double a = slope.at(k, k);
                double b = slope.at(k, k + 1);
                means[source[k]] += length * (level + length * (2 * a + b) / 6);
                level += length * (a + b) / 2;
            }
            double mean = Vectors.dot(means, mass);
            for (int i = 0; i < samples; i++) {
                means[i] -= mean;
            }
            return means;
        }

        /** The Kantorovich potential, whose slope is t − T(t): the derivative with respect to the masses. */
        private double[] potential() {
            return potential((piece, end) -> from[end] - to[end]);
        }

        @Override
        public double[] derivative() {
            return Vectors.times(2 * weight / total, product(predicted, withBackground(potential(), 0)));
        }

        @Override
        public double[] curvature(double[] change, boolean exact) {
            double[] dDensity = withBackground(Vectors.times(2, product(predicted, change)), 0);
            double growth = Vectors.sum(dDensity) / total;
            double[] dMass = Vectors.mix(1 / total, dDensity, -growth, mass);
            double[] before = new double[samples];
            for (int i = 1; i < samples; i++) {
                before[i] = before[i - 1] + dMass[i - 1];
            }
            // T moves by the change of the cumulative mass, over the density where it lands.
            double[] dPotential = potential((piece, end) -> {
                int i = source[piece];
                return -(before[i] + (from[end] - i) * dMass[i]) / wanted[target[piece]];
            });
            double factor = 2 * weight / total;
            if (!exact) {
                return Vectors.times(factor, product(predicted, withBackground(dPotential, 0)));
            }
            double[] potential = potential();
            double drift = Vectors.dot(potential, dMass);
            for (int i = 0; i < samples; i++) {
                dPotential[i] -= drift + growth * potential[i];
            }
            return Vectors.mix(
                    factor,
                    product(predicted, withBackground(dPotential, 0)),
                    factor,
                    product(change, withBackground(potential, 0)));
        }
    }
}
