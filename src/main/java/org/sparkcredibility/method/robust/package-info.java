/**
 * Premiums with a cap against contaminated data (Marazzi 1990). Internal: may change in any
 * release.
 */
package org.sparkcredibility.method.robust;
