/** Internal: the passes that develop, trend and on-level a portfolio. */
package org.sparkcredibility.run.adjust;
