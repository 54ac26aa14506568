/** Jewell's hierarchical model. Internal: may change in any release. */
package org.sparkcredibility.theory.hierarchical;
