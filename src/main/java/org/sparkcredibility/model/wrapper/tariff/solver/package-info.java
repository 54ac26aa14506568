/** Internal: the search for a tariff's relativities and variances. */
package org.sparkcredibility.model.wrapper.tariff.solver;
