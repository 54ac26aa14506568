/** Internal: the period index, around any method. */
package org.sparkcredibility.model.wrapper.index;
