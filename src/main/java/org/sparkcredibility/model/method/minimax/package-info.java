/** Internal: Marazzi's minimax rules, for a box of parameters or a game. */
package org.sparkcredibility.model.method.minimax;
