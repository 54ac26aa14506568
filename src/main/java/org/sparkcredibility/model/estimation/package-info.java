/**
 * Internal: the structure parameters and their intervals, for every method that starts from them.
 */
package org.sparkcredibility.model.estimation;
