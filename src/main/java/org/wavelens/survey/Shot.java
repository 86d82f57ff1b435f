package org.wavelens.survey;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wavelens.internal.Require;

/** One experiment: sources that fire together, usually just one, and the receivers that listen. */
public final class Shot implements Serializable {
    private static final long serialVersionUID = 1;

    private final Points sources;
    private final List<Source> kinds;
    private final List<Double> strengths;
    private final Points receivers;

    private Shot(Points sources, List<Source> kinds, List<Double> strengths, Points receivers) {
        this.sources = sources;
        this.kinds = List.copyOf(kinds);
        this.strengths = List.copyOf(strengths);
        this.receivers = receivers;
    }

    /** Explosions of strength 1 at all the source points at once. */
    public static Shot of(Points sources, Points receivers) {
        int count = sources.size();
        return new Shot(
                sources, Collections.nCopies(count, Source.EXPLOSION), Collections.nCopies(count, 1.0), receivers);
    }

    /** The same shot with every source of one kind. */
    public Shot source(Source kind) {
        return new Shot(sources, Collections.nCopies(kinds.size(), kind), strengths, receivers);
    }

    /** The same shot with every strength multiplied. */
    public Shot times(double factor) {
        Require.finite(factor, "A source's strength");
        return new Shot(sources, kinds, strengths.stream().map(s -> s * factor).toList(), receivers);
    }

    /** Both shots fired together. They must have the same receivers. */
    public Shot plus(Shot other) {
        Require.that(
                receivers.equals(other.receivers),
                "Shots can fire together only into the same receivers, but these have %s and %s",
                receivers,
                other.receivers);
        return new Shot(
                sources.and(other.sources),
                Stream.concat(kinds.stream(), other.kinds.stream()).toList(),
                Stream.concat(strengths.stream(), other.strengths.stream()).toList(),
                receivers);
    }

    /** The same sources with other receivers. */
    public Shot withReceivers(Points newReceivers) {
        return new Shot(sources, kinds, strengths, newReceivers);
    }

    /** Where the sources are. */
    public Points sources() {
        return sources;
    }

    /** The kind of each source. */
    public List<Source> kinds() {
        return kinds;
    }

    /** The factor on the wavelet at each source. */
    public List<Double> strengths() {
        return strengths;
    }

    /** Where the receivers are. */
    public Points receivers() {
        return receivers;
    }

    /** The distance in metres from the first source to a receiver. */
    public double offset(int receiver) {
        return Math.hypot(receivers.x(receiver) - sources.x(0), receivers.z(receiver) - sources.z(0));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Shot shot
                && sources.equals(shot.sources)
                && kinds.equals(shot.kinds)
                && strengths.equals(shot.strengths)
                && receivers.equals(shot.receivers);
    }

    @Override
    public int hashCode() {
        return Objects.hash(sources, kinds.toString(), strengths, receivers);
    }

    @Override
    public String toString() {
        return kinds.stream().distinct().toList() + " at " + sources + " into " + receivers;
    }
}
