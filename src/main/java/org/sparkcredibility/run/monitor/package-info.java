/** Internal: actual against expected losses, by any columns. */
package org.sparkcredibility.run.monitor;
