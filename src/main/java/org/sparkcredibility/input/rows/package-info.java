/** Internal: a task's rows as cells, from any source. */
package org.sparkcredibility.input.rows;
