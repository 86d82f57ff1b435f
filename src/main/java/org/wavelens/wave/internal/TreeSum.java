package org.wavelens.wave.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Sums tallies over a fixed binary tree of their indices, so that the bits do not depend on the order of arrival. A node
 * covers an aligned run of a power of two indices; such runs can be summed apart and their totals summed again.
 */
public final class TreeSum {
    private record Node(int width, int first) {}

    private final int count;
    private final Map<Node, Tally> waiting = new HashMap<>();

    public TreeSum(int count) {
        this.count = count;
    }

    public synchronized void add(int index, Tally tally) {
        Node node = new Node(1, index);
        Tally sum = tally;
        while (node.width < count) {
            int siblingFirst = node.first ^ node.width;
            if (siblingFirst < count) {
                Tally sibling = waiting.remove(new Node(node.width, siblingFirst));
                if (sibling == null) {
                    break;
                }
                sum = sum.add(sibling);
            }
            node = new Node(2 * node.width, node.first & ~node.width);
        }
        waiting.put(node, sum);
    }

    /** The sum, once every index has been added. */
    public synchronized Tally total() {
        int width = count == 1 ? 1 : Integer.highestOneBit(count - 1) << 1;
        return Objects.requireNonNull(waiting.get(new Node(width, 0)), "Some parts are missing");
    }
}
