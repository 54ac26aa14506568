/** Runs any method over a portfolio: fit, price, backtest. Internal: may change in any release. */
package org.sparkcredibility.engine;
