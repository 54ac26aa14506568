/** Internal: CSV files and sheets as one table: headers, totals, notations and splits. */
package org.sparkcredibility.input.text;
