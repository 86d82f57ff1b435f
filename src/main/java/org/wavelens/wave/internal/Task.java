package org.wavelens.wave.internal;

import java.io.Serializable;
import java.util.List;

/** What to do with each {@link Part} of a simulation. It may travel to other machines, so it captures little. */
@FunctionalInterface
public interface Task extends Serializable {
    /** One part's inputs. {@code observed} has an entry for each slot, or is empty if the job was given no data. */
    record Input(Engine engine, Part part, List<Slot> slots, List<Observed> observed, Work work) {}

    /** Arrays to be summed over the parts, or collected from them. */
    double[][] run(Input input);
}
