/** Internal: the CSV scanner, and its dialects. */
package org.sparkcredibility.input.csv;
