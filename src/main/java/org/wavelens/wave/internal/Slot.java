package org.wavelens.wave.internal;

import java.io.Serializable;

/**
 * The smallest piece of data: one shot in time, or one shot at one frequency. Its values are flat,
 * {@code [component][receiver][sample]}; at one frequency the two samples are the real and the imaginary part.
 *
 * @param frequency the index in the simulation's list, or −1 in time
 */
public record Slot(int shot, int frequency) implements Serializable {}
