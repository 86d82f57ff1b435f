/** Figures: {@link org.wavelens.plot.Plot} makes them, and {@link org.wavelens.plot.Figure} adjusts and saves them. */
package org.wavelens.plot;
