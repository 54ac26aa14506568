/** Seeded portfolios whose true premiums are known. Internal: may change in any release. */
package org.sparkcredibility.theory.simulation;
