/** Credibility for a power of the ratios (Ammeter 1980). Internal: may change in any release. */
package org.sparkcredibility.method.powermean;
