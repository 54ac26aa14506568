/** Internal: periods, their labels, and the time axis. */
package org.sparkcredibility.model.time;
