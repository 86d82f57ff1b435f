package org.wavelens.spark;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.wavelens.wave.internal.Tally;
import org.wavelens.wave.internal.TreeSum;
import scala.Tuple2;

/** One level of a sum. A group is an aligned run of a power of two terms, and so a node of {@link TreeSum}'s tree. */
final class Reduction {
    /** A part's result, or the sum of a group, numbered within its level. */
    record Term(int index, Tally tally) implements Serializable {}

    private static final int GROUP = 16;

    private Reduction() {}

    static int groups(int terms) {
        return (terms + GROUP - 1) / GROUP;
    }

    /** As bytes, which any serializer that a context may be set to can shuffle. */
    static Tuple2<Integer, byte[]> keyed(Term term) {
        return new Tuple2<>(term.index() / GROUP, Wire.write(term));
    }

    static Iterator<Term> sum(int group, Iterator<byte[]> members, int terms) {
        TreeSum sum = new TreeSum(Math.min(GROUP, terms - group * GROUP));
        members.forEachRemaining(bytes -> {
            Term term = (Term) Wire.read(bytes);
            sum.add(term.index() % GROUP, term.tally());
        });
        return List.of(new Term(group, sum.total())).iterator();
    }
}
