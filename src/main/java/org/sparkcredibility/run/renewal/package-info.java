/** Internal: sets the rates of next period's book. */
package org.sparkcredibility.run.renewal;
