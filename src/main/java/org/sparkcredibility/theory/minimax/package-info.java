/** The actuary's game against nature (Marazzi 1976). Internal: may change in any release. */
package org.sparkcredibility.theory.minimax;
