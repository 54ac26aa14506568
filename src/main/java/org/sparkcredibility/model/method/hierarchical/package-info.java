/** Internal: Jewell's model, of any depth. */
package org.sparkcredibility.model.method.hierarchical;
