/** Internal: ranks models out of sample. */
package org.sparkcredibility.run.backtest;
