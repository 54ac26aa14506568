/** Premiums with the least worst-case error (Marazzi 1976). Internal: may change in any release. */
package org.sparkcredibility.method.minimax;
