/** Optimal trimming (Gisler 1980). Internal: may change in any release. */
package org.sparkcredibility.theory.trimming;
