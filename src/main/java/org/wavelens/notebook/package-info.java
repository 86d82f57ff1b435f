/** What notebooks and batch scripts have at hand besides the library itself. */
package org.wavelens.notebook;
