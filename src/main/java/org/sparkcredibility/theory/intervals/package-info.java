/** Confidence intervals for the structure parameters. Internal: may change in any release. */
package org.sparkcredibility.theory.intervals;
