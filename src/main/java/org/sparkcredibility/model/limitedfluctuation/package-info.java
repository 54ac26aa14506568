/** Internal: the square-root rule. */
package org.sparkcredibility.model.limitedfluctuation;
