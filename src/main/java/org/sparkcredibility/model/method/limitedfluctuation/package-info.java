/** Internal: credibility by a stated rule: the square root, or a filed table. */
package org.sparkcredibility.model.method.limitedfluctuation;
