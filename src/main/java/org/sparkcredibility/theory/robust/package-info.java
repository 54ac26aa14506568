/** Restricted minimax rules (Marazzi 1990). Internal: may change in any release. */
package org.sparkcredibility.theory.robust;
