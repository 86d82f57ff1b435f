package org.wavelens.wave.internal.frequency;

import java.util.Arrays;
import java.util.function.Predicate;
import org.wavelens.internal.Progress;
import org.wavelens.wave.internal.frequency.Layout.Band;
import org.wavelens.wave.internal.frequency.Layout.Share;
import org.wavelens.wave.internal.frequency.Scheme.Plane;
import org.wavelens.wave.internal.frequency.Scheme.Term;

/**
 * A scheme's matrix over unknowns and ports, band by band. It is linear in the materials, so it also holds a change of
 * the matrix, or, going the other way, the products of two fields that a change would weigh. Fields are
 * {@code [row][shot][real, imaginary]}.
 */
final class Stencil {
    private final Scheme scheme;
    private final Layout layout;
    private final Ports ports;
    private final Mesh mesh;
    /** The bands between unknowns come first, as the layout's pattern expects. */
    private final double[] values;
    /** Where each band starts among the values, or −1 if it needs a port that nothing uses. */
    private final int[] starts;

    /** A stencil of zeros. */
    Stencil(Scheme scheme, Layout layout, Ports ports) {
        this.scheme = scheme;
        this.layout = layout;
        this.ports = ports;
        this.mesh = layout.mesh;
        this.starts = new int[layout.bands.size()];
        Arrays.fill(starts, -1);
        int length = 0;
        for (boolean inner : new boolean[] {true, false}) {
            for (int b = 0; b < starts.length; b++) {
                Band band = layout.bands.get(b);
                if (layout.joinsUnknowns(band) == inner && isUsed(band, ports)) {
                    starts[b] = length;
                    length += 2 * mesh.nodes();
                }
            }
        }
        this.values = new double[length];
    }

    /** The number of bands that a stencil stores. */
    static long bands(Layout layout, Ports ports) {
        return layout.bands.stream().filter(band -> isUsed(band, ports)).count();
    }

    private static boolean isUsed(Band band, Ports ports) {
        return ports.rows(band.from()).length > 0 && ports.rows(band.to()).length > 0;
    }

    double[] values() {
        return values;
    }

    /** Adds the terms for given materials, and those without a material if asked. */
    Stencil assemble(double[][] materials, Absorber absorber, boolean withConstants) {
        double[] weight = new double[2 * mesh.nodes()];
        for (int t = 0; t < scheme.terms().size(); t++) {
            Progress.checkInterrupt();
            Term term = scheme.terms().get(t);
            if (term.material() != Scheme.CONSTANT) {
                average(materials[term.material()], term.place(), weight);
            } else if (withConstants) {
                for (int i = 0; i < weight.length; i += 2) {
                    weight[i] = 1;
                    weight[i + 1] = 0;
                }
            } else {
                continue;
            }
            stretch(term, absorber, weight);
            clearSurface(term.place(), weight);
            for (Share share : layout.shares.get(t)) {
                if (starts[share.band()] >= 0) {
                    add(term.factor() * share.factor(), weight, 0, values, starts[share.band()] + 2 * share.offset());
                }
            }
        }
        return this;
    }

    /** The transpose of {@link #assemble} in the user's cells, where nothing is stretched. */
    double[][] materialWeights() {
        double[][] weights = new double[scheme.materials()][2 * mesh.nodes()];
        double[] weight = new double[2 * mesh.nodes()];
        for (int t = 0; t < scheme.terms().size(); t++) {
            Term term = scheme.terms().get(t);
            if (term.material() == Scheme.CONSTANT) {
                continue;
            }
            Arrays.fill(weight, 0);
            for (Share share : layout.shares.get(t)) {
                if (starts[share.band()] >= 0) {
                    add(term.factor() * share.factor(), values, starts[share.band()] + 2 * share.offset(), weight, 0);
                }
            }
            Plane place = term.place();
            clearSurface(place, weight);
            for (int dx = 0; dx <= place.halfX(); dx++) {
                for (int dz = 0; dz <= place.halfZ(); dz++) {
                    add(place.share(), weight, 0, weights[term.material()], 2 * mesh.offset(dx, dz));
                }
            }
        }
        return weights;
    }

    /** Subtracts this matrix times a field from a load, over the chosen bands. */
    void subtractProduct(Predicate<Band> chosen, double[] field, double[] load, int shots) {
        int width = 2 * shots;
        for (int b = 0; b < starts.length; b++) {
            Progress.checkInterrupt();
            Band band = layout.bands.get(b);
            if (starts[b] < 0 || !chosen.test(band)) {
                continue;
            }
            int[] from = ports.rows(band.from());
            int[] to = ports.rows(band.to());
            for (int node = margin(); node < mesh.nodes() - margin(); node++) {
                int i = from[node];
                int j = to[node + band.offset()];
                double re = values[starts[b] + 2 * node];
                double im = values[starts[b] + 2 * node + 1];
                if (i >= 0 && j >= 0 && (re != 0 || im != 0)) {
                    Pattern.subtract(re, im, field, j * width, load, i * width, width);
                    if (i != j) {
                        Pattern.subtract(re, im, field, i * width, load, j * width, width);
                    }
                }
            }
        }
    }

    /** Adds the derivative of −Σ a(u, v) over shots with respect to each entry that the user's cells reach. */
    void correlate(double[] u, double[] v, int shots) {
        int width = 2 * shots;
        // Column by column, so that the fields stay in cache for all bands.
        for (int ix = -1; ix <= mesh.nx(); ix++) {
            Progress.checkInterrupt();
            for (int b = 0; b < starts.length; b++) {
                if (starts[b] >= 0) {
                    correlateColumn(layout.bands.get(b), starts[b], mesh.node(ix, -1), u, v, width);
                }
            }
        }
    }

    private void correlateColumn(Band band, int start, int top, double[] u, double[] v, int width) {
        int[] from = ports.rows(band.from());
        int[] to = ports.rows(band.to());
        double share = band.isDiagonal() ? 0.5 : 1;
        for (int node = top; node < top + mesh.nz() + 2; node++) {
            int i = from[node] * width;
            int j = to[node + band.offset()] * width;
            if (i >= 0 && j >= 0) {
                double re = 0;
                double im = 0;
                for (int s = 0; s < width; s += 2) {
                    re += (u[i + s] * v[j + s] - u[i + s + 1] * v[j + s + 1])
                            + (u[j + s] * v[i + s] - u[j + s + 1] * v[i + s + 1]);
                    im += (u[i + s] * v[j + s + 1] + u[i + s + 1] * v[j + s])
                            + (u[j + s] * v[i + s + 1] + u[j + s + 1] * v[i + s]);
                }
                values[start + 2 * node] -= share * re;
                values[start + 2 * node + 1] -= share * im;
            }
        }
    }

    /** The nodes at either end of the mesh whose neighbours do not all exist. They lie in the rim. */
    private int margin() {
        return mesh.offset(1, 1);
    }

    private void add(double factor, double[] source, int from, double[] target, int to) {
        for (int i = 2 * margin(), end = 2 * (mesh.nodes() - margin()); i < end; i++) {
            target[to + i] += factor * source[from + i];
        }
    }

    private void average(double[] material, Plane place, double[] mean) {
        int right = 2 * mesh.offset(place.halfX(), 0);
        int below = 2 * place.halfZ();
        for (int i = 0, end = mean.length - 2 * margin(); i < end; i++) {
            mean[i] = 0.25 * ((material[i] + material[i + right]) + (material[i + below] + material[i + right + below]));
        }
    }

    private void stretch(Term term, Absorber absorber, double[] weight) {
        double[] sx = absorber.alongX(term.place().halfX(), term.stretchX());
        double[] sz = absorber.alongZ(term.place().halfZ(), term.stretchZ());
        for (int x = 0; x < sx.length; x += 2) {
            int column = x * mesh.height();
            for (int z = 0; z < sz.length; z += 2) {
                double re = sx[x] * sz[z] - sx[x + 1] * sz[z + 1];
                double im = sx[x] * sz[z + 1] + sx[x + 1] * sz[z];
                double old = weight[column + z];
                weight[column + z] = old * re - weight[column + z + 1] * im;
                weight[column + z + 1] = old * im + weight[column + z + 1] * re;
            }
        }
    }

    private void clearSurface(Plane place, double[] weight) {
        for (int ix = 0; mesh.isSurface(place, mesh.top()) && ix < mesh.width(); ix++) {
            int i = 2 * mesh.offset(ix, mesh.top());
            weight[i] = 0;
            weight[i + 1] = 0;
        }
    }
}
