package org.wavelens.kernel;

import org.dflib.jjava.jupyter.kernel.display.Renderer;
import org.dflib.jjava.jupyter.kernel.display.common.Image;
import org.dflib.jjava.jupyter.kernel.display.common.Text;
import org.dflib.jjava.jupyter.kernel.display.common.Url;

/** Shows our values as pictures and tables, and everything else as JJava does. */
final class FigureRenderer extends Renderer {
    FigureRenderer() {
        Image.registerAll(this);
        Text.registerAll(this);
        Url.registerAll(this);
    }
}
